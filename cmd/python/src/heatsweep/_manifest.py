"""A result folder's manifest."""

import json
from pathlib import Path
from typing import Any

from heatsweep._errors import FolderError

Manifest = dict[str, Any]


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
