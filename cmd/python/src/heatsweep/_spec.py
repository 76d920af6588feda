"""A spec of Python objects, as the program's arguments and standard input."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np
import pandas as pd

from heatsweep._errors import SpecError
from heatsweep._files import Array, as_file, file_kind, file_kinds, has_times, in_pandas, on_disk
from heatsweep._program import Reply, StrPath, as_argument, call
from heatsweep._values import as_scalar

Spec = Mapping[str, Any] | StrPath | None
Overrides = Mapping[str, Any] | None

GRID = "grid."
SCENARIOS = "scenarios."


class Request:
    """What to sweep."""

    def __init__(self, spec: Spec, overrides: Overrides) -> None:
        self._files: dict[str, bytes] = {}
        self.spec_argument, self.stdin = "-", b"{}\n"
        if isinstance(spec, Mapping):
            # Unescaped, since YAML, which reads it, has no surrogate pairs.
            self.stdin = json.dumps(self._plain("", spec), ensure_ascii=False).encode() + b"\n"
        elif spec is not None:
            self.spec_argument, self.stdin = as_argument(spec), b""
        if not isinstance(overrides, Mapping | None):
            raise TypeError("set takes a mapping, such as {'grid.seeds': 30}")
        self.overrides = [self._override(key, value) for key, value in (overrides or {}).items()]

    def call(self, arguments: list[str], *, progress: bool = True, durable: bool = True) -> Reply:
        """Call the program, with this spec and its files added to some arguments."""
        with on_disk(self._files) as paths:
            files = [f"--file={name}={path}" for name, path in paths.items()]
            arguments = [*arguments, *self.overrides, *files]
            return call(arguments, self.stdin, progress=progress, durable=durable)

    def _override(self, key: str, value: object) -> str:
        plain = self._plain(key, value)
        text = plain if isinstance(plain, str) else json.dumps(plain, ensure_ascii=False)
        return f"--set={key}={text}"

    def _plain(self, key: str, value: Any) -> object:
        """Return the value of a dotted key as JSON can hold it."""
        value = in_pandas(value)
        if key.startswith(SCENARIOS):
            _, _, *names = key.split(".", 3)  # of a scenario, and of its key
            return self._scenario(value, *names[1:]) if names else self._scenarios(key, value)
        if isinstance(value, np.ndarray) and value.ndim == 0:
            value = value[()]
        if _is_file(key, value):
            return self._add_file(key, value)
        if isinstance(value, Mapping):
            if key.startswith(GRID) and _is_named_files(key, value):
                return [self._add_file(key, data, str(name)) for name, data in value.items()]
            inner = f"{key}." if key else ""
            return {str(name): self._plain(f"{inner}{name}", each) for name, each in value.items()}
        if isinstance(value, range) and value and key.startswith(GRID):
            return {"from": value[0], "to": value[-1], "step": value.step}
        if isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.kind == "f":
            value = _as_decimals(value)
        if isinstance(value, Iterable) and not isinstance(value, str | bytes):
            ordered = sorted(value) if isinstance(value, Set) else value
            return [self._plain(key, each) for each in ordered]
        return as_scalar(key, value)

    def _scenarios(self, key: str, value: Any) -> object:
        """Return an axis of scenarios: a frame, a dict of them by name, a list, or a file."""
        if isinstance(value, np.ndarray) and value.dtype.names:
            value = pd.DataFrame(value)
        if isinstance(value, pd.DataFrame):
            return self._add_file(key, self._as_design(value))
        if isinstance(value, np.ndarray) and value.ndim > 1:
            raise SpecError(f"{key}: name the keys, as in pd.DataFrame(array, columns=['load'])")
        if isinstance(value, Mapping):
            return {str(name): self._scenario(each) for name, each in value.items()}
        if isinstance(value, Iterable) and not isinstance(value, str | bytes):
            return [self._scenario(each) for each in value]
        return as_scalar(key, value)

    def _scenario(self, value: Any, key: str | None = None) -> object:
        """Return a scenario, or the value of one of its keys. A missing value leaves it alone."""
        if key is None and isinstance(value, Mapping | pd.Series):
            return {str(name): self._scenario(each, str(name)) for name, each in value.items()}
        if pd.api.types.is_scalar(value) and pd.isna(value):
            return None
        if key is None or key == "grid":
            return self._plain("grid", value)
        return self._plain(GRID + key.removeprefix(GRID), value)

    def _as_design(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Write each cell as --set would take it."""

        def cell(key: str, value: Any) -> object:
            plain = self._scenario(value, key)
            return json.dumps(plain) if isinstance(plain, list | dict) else plain

        if frame.index.name is None and frame.index.inferred_type == "string":
            frame = frame if "name" in frame.columns else frame.rename_axis("name")
        is_named = all(name is not None and name not in frame for name in frame.index.names)
        frame = frame.reset_index(drop=not is_named)
        # A row that sets nothing must not be a blank line.
        columns = [pd.Series(range(len(frame)), name="")]
        for name, column in frame.items():
            cells = column if column.dtype.kind in "biuf" else [cell(str(name), c) for c in column]
            columns.append(pd.Series(cells, name=name))
        return pd.concat(columns, axis="columns")

    def _add_file(self, key: str, data: Any, name: str | None = None) -> str:
        kind = file_kind(key)
        if kind is None:
            keys = ", ".join(known for known in file_kinds() if not known.startswith(GRID))
            raise SpecError(f"{key} takes no frame or matrix. These do, also as axes: {keys}")
        content, extension = as_file(in_pandas(data), kind)
        if name is None:
            name = f"{key.rpartition('.')[2]}-{hashlib.sha256(content).hexdigest()[:12]}"
        if "/" in name or "=" in name:
            raise SpecError(f"{key}: the name {name!r} may not hold / or =")
        name = name.removesuffix(extension) + extension
        if self._files.get(name, content) != content:
            raise SpecError(f"{key}: two different frames are named {name}")
        self._files[name] = content
        return name


def _is_file(key: str, value: object) -> bool:
    """Tell a frame or an array that stands for one file from one that lists values."""
    if isinstance(value, pd.DataFrame):
        return True
    if not isinstance(value, np.ndarray | pd.Series):
        return False
    if isinstance(value, np.ndarray) and value.dtype.names:
        return True
    if value.ndim != 1:
        return value.ndim == 2 and file_kind(key) is not None
    if isinstance(value, pd.Series) and has_times(value.index):
        return file_kind(key) is not None
    if key.startswith(GRID):
        return value.dtype.kind in "iu" and file_kind(key) == "placement"
    return file_kind(key) is not None


def _is_named_files(key: str, mapping: Mapping[Any, Any]) -> bool:
    return (
        bool(mapping)
        and all(_is_file(key, in_pandas(each)) for each in mapping.values())
        and file_kind(key) is not None
    )


def _as_decimals(values: Array) -> Array | list[float]:
    """Make 0.3 of the 0.30000000000000004 of arange or linspace, as a spec's own range does."""
    if len(values) < 2 or not np.isfinite(values).all() or not values.any():
        return values
    size = np.abs(values).max()
    noise = 2 * len(values) * np.finfo(values.dtype).eps * size
    digits = np.finfo(values.dtype).precision - 4 - int(np.floor(np.log10(size)))
    rounded = [round(float(value), digits) + 0.0 for value in values]
    is_evenly_spaced = np.ptp(np.diff(values)) <= noise
    keeps_apart = len(set(rounded)) == len(values)
    is_close = np.abs(values - rounded).max() <= noise
    return rounded if is_evenly_spaced and keeps_apart and is_close else values
