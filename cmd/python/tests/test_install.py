"""Each way to install, in a new environment on a machine with no Go."""

import json
import os
import re
import shutil
import subprocess
import tarfile
import venv
import zipfile
from pathlib import Path

import pytest
from packaging.metadata import Metadata
from packaging.utils import parse_wheel_filename
from support import CHECKOUT, code_blocks

# make test-python builds this.
DIST = Path(os.environ.get("DIST", CHECKOUT / ".cache/dist"))


def built(pattern):
    (path,) = DIST.glob(pattern)
    return path


def path_without_go():
    """Return a folder with only the programs that pip needs."""
    tools = Path("tools").absolute()
    tools.mkdir()
    for name in ("git", "git-upload-pack", "sh"):
        (tools / name).symlink_to(shutil.which(name))
    return tools


@pytest.mark.parametrize("route", ["wheel", "sdist", "git"])
def test_installing_gives_the_program_and_the_package(route):
    requirement = {
        "wheel": built("*.whl"),
        "sdist": built("*.tar.gz"),
        "git": f"git+{CHECKOUT.as_uri()}#subdirectory=cmd/python",
    }[route]
    venv.create("env", with_pip=True)
    scripts, tools = Path("env/bin").absolute(), path_without_go()
    inherited = {k: v for k, v in os.environ.items() if k not in ("GOROOT", "PYTHONPATH")}

    def run(*command, path=f"{scripts}:{tools}"):
        return subprocess.check_output(command, env=inherited | {"PATH": path}, text=True)

    run("pip", "install", "--no-cache-dir", "--no-compile", requirement)
    assert not shutil.which("go", path=f"{scripts}:{tools}")
    assert "reproduced 14" in run("heatsweep", "paper")
    assert Path("results/paper/report.html").is_file()

    # As a kernel often is, Python is started without its environment on the PATH.
    example = code_blocks("docs/python.md", "python")[0]
    script = f"{example}\nprint(heatsweep.__version__, len(result.runs))"
    version, runs = run(scripts / "python", "-c", script, path=str(tools)).split()
    assert runs == "60"
    assert re.match(r"\d+\.\d+", version)
    assert run("heatsweep", "--version") == f"heatsweep version {version}\n"


def test_the_wheel_has_the_notices_of_every_module_in_the_program():
    with zipfile.ZipFile(built("*.whl")) as wheel:
        notices = wheel.read("heatsweep/NOTICES.txt").decode()
        (program,) = (wheel.read(name) for name in wheel.namelist() if "/scripts/" in name)
        assert "heatsweep/py.typed" in wheel.namelist()
    modules = re.findall(rb"\ndep\t(\S+)\t(\S+)", program)
    assert len(modules) > 20
    for name, version in modules:
        assert f"\n{name.decode()} {version.decode()}: " in notices
    for terms in ("SIL OPEN FONT LICENSE", "Bigelow & Holmes", "The FreeType Project", "\nGo go1."):
        assert terms in notices


def test_the_wheel_has_sorted_tags_and_a_readme():
    path = built("*.whl")
    parse_wheel_filename(path.name, validate_order=True)
    with zipfile.ZipFile(path) as wheel:
        (metadata,) = (wheel.read(name) for name in wheel.namelist() if name.endswith("/METADATA"))
    assert "heatsweep.run(" in Metadata.from_email(metadata, validate=True).description


def test_the_wheel_reuses_the_runs_of_a_build_from_the_checkout():
    with zipfile.ZipFile(built("*.whl")) as wheel:
        (program,) = (wheel.extract(name) for name in wheel.namelist() if "/scripts/" in name)
    Path(program).chmod(0o755)
    arguments = ["run", "--set=grid.seeds=2", "--json", f"--out={Path('out').absolute()}"]
    subprocess.run(["go", "run", "./cmd/heatsweep", *arguments], cwd=CHECKOUT, check=True)
    assert json.loads(subprocess.check_output([program, *arguments]))["reused"] == 2


def test_the_sdist_has_no_tests_or_their_data():
    with tarfile.open(built("*.tar.gz")) as sdist:
        assert not [name for name in sdist.getnames() if re.search(r"_test\.go|testdata", name)]
