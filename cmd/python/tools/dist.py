"""Build the sdist, and from it a wheel and an archive for each platform, with checksums.

Usage: dist.py FOLDER [GOOS/GOARCH ...]

With no platform, it builds for this machine. Nothing is published.
"""

import hashlib
import io
import os
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
CHECKOUT = PACKAGE.parents[1]


def build(source: Path, kind: str, out: Path, environment: dict[str, str]) -> Path:
    """Build one sdist or wheel, as pip would, and move it into out."""
    with tempfile.TemporaryDirectory(dir=out) as scratch:
        command = [sys.executable, "-m", "build", f"--{kind}", "-o", scratch, str(source)]
        subprocess.run(command, check=True, env=os.environ | environment)
        (built,) = Path(scratch).iterdir()
        return built.replace(out / built.name)


def archive(wheel: Path, platform: str) -> Path:
    """Pack a wheel's program for those who want no Python, with the manual."""
    version = wheel.name.split("-")[1]
    name = f"heatsweep-{version}-{platform.replace('/', '-')}"
    with zipfile.ZipFile(wheel) as packed:
        files = {
            "heatsweep": packed.read(f"heatsweep-{version}.data/scripts/heatsweep"),
            "NOTICES.txt": packed.read("heatsweep/NOTICES.txt"),
        }
    for page in sorted([CHECKOUT / "README.md", *(CHECKOUT / "docs").rglob("*.*")]):
        files[str(page.relative_to(CHECKOUT))] = page.read_bytes()
    path = wheel.with_name(f"{name}.tar.gz")
    with tarfile.open(path, "w:gz") as tar:
        for file, content in files.items():
            entry = tarfile.TarInfo(f"{name}/{file}")
            entry.size, entry.mtime = len(content), int(wheel.stat().st_mtime)
            entry.mode = 0o755 if file == "heatsweep" else 0o644
            tar.addfile(entry, io.BytesIO(content))
    return path


def main(folder: str, *platforms: str) -> None:
    out = Path(folder)
    out.mkdir(parents=True, exist_ok=True)
    built = [build(PACKAGE, "sdist", out, {})]
    with tempfile.TemporaryDirectory() as scratch, tarfile.open(built[0]) as sdist:
        sdist.extractall(scratch, filter="data")
        (source,) = Path(scratch).iterdir()
        if not platforms:
            built.append(build(source, "wheel", out, {}))
        for platform in platforms:
            system, processor = platform.split("/")
            wheel = build(source, "wheel", out, {"GOOS": system, "GOARCH": processor})
            built += [wheel, archive(wheel, platform)]
    sums = [f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n" for path in built]
    (out / "SHA256SUMS").write_text("".join(sums))
    print(*built, sep="\n")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
