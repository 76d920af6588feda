"""Put the program in the wheel, and its Go source in the sdist.

GOOS and GOARCH choose the wheel's platform.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

sys.path.insert(0, str(Path(__file__).parent))

from gotool import PROGRAM, Go
from notices import notices

# The Linux program is static, so it serves glibc and musl alike. Go needs macOS 12.
# The tags in a wheel's name must be sorted.
PLATFORM_TAGS = {
    ("linux", "amd64"): "manylinux2014_x86_64.manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    ("linux", "arm64"): "manylinux2014_aarch64.manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    ("darwin", "amd64"): "macosx_12_0_x86_64",
    ("darwin", "arm64"): "macosx_12_0_arm64",
}
SOURCE_FIELDS = ("GoFiles", "SFiles", "HFiles", "EmbedFiles", "IgnoredGoFiles", "IgnoredOtherFiles")
MODULE_IN_SDIST = "go"


class ProgramHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        is_sdist = (root / MODULE_IN_SDIST / "go.mod").is_file()
        go = Go(root / MODULE_IN_SDIST if is_sdist else root.resolve().parents[1])
        if self.target_name == "sdist":
            for path in source_files(go):
                name = Path(MODULE_IN_SDIST, path.relative_to(go.module))
                build_data["force_include"][str(path)] = str(name)
        else:
            self.add_program(go, build_data)

    def add_program(self, go: Go, build_data: dict[str, Any]) -> None:
        system, processor = go.run("env", "GOOS", "GOARCH").split()
        if (system, processor) not in PLATFORM_TAGS:
            raise RuntimeError(f"there is no wheel for {system}/{processor}; use go install")
        self.scratch = tempfile.TemporaryDirectory()  # it goes with this hook
        program, legal = Path(self.scratch.name, "heatsweep"), Path(self.scratch.name, "notices")
        link_flags = f"-ldflags=-s -w -X main.releaseVersion={self.metadata.version}"
        go.run("build", "-trimpath", "-buildvcs=false", link_flags, "-o", str(program), PROGRAM)
        legal.write_text(notices(go), encoding="utf-8")
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{PLATFORM_TAGS[system, processor]}"
        build_data["shared_scripts"][str(program)] = program.name
        build_data["force_include"][str(legal)] = "heatsweep/NOTICES.txt"


def source_files(go: Go) -> Iterator[Path]:
    """Yield what building needs, for any platform."""
    yield from (go.module / "go.mod", go.module / "go.sum")
    for package in go.packages("./..."):
        names = [name for field in SOURCE_FIELDS for name in package.get(field, [])]
        yield from (Path(package["Dir"], name) for name in names if not name.endswith("_test.go"))
