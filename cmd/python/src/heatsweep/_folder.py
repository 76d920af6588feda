"""Temporary result folders."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Callable
from pathlib import Path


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
