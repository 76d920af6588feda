"""Result folders: temporary ones, and the manifest of any."""

import json
import os
import shutil
import tempfile
import weakref
from collections.abc import Callable
from pathlib import Path
from typing import Any

from heatsweep._errors import FolderError

Manifest = dict[str, Any]


class PrivateFolder:
    """A folder that goes when nothing refers to it any more, or when Python exits."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="heatsweep-"))
        weakref.finalize(self, _remove, self.path, os.getpid())

    def __reduce__(self) -> tuple[Callable[..., "PrivateFolder"], tuple[dict[Path, bytes]]]:
        """Pickle the files too: a pool's worker drops its result once it has sent it."""
        files = [path for path in self.path.rglob("*") if path.is_file()]
        return _unpack, ({path.relative_to(self.path): path.read_bytes() for path in files},)


def _remove(path: Path, owner_pid: int) -> None:
    if os.getpid() == owner_pid:  # a forked process must leave its parent's folders alone
        shutil.rmtree(path, ignore_errors=True)


def _unpack(files: dict[Path, bytes]) -> PrivateFolder:
    folder = PrivateFolder()
    for name, content in files.items():
        (folder.path / name).parent.mkdir(parents=True, exist_ok=True)
        (folder.path / name).write_bytes(content)
    return folder


def read_manifest(folder: Path) -> Manifest:
    try:
        return dict(json.loads((folder / "manifest.json").read_bytes()))
    except (OSError, ValueError) as error:
        raise FolderError(f"{folder} is not a result folder: {error}") from error


def check_still_holds(folder: Path, manifest: Manifest) -> None:
    """Raise if the folder's files are now those of another sweep."""
    now = read_manifest(folder)
    if any(now.get(key) != manifest.get(key) for key in ("plan", "build")):
        raise FolderError(f"another sweep has been run in {folder} since this one")
