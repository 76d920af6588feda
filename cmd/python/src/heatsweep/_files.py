"""Frames and arrays, as the files that they stand for."""

import contextlib
import functools
import io
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from heatsweep._program import as_argument, call

Array = npt.NDArray[Any]


@functools.cache
def file_kinds() -> dict[str, str]:
    """Return what each key that names a file wants in it, as the program's schema says."""
    keys = call(["schema"]).json()["$defs"]
    return {name: key["x-file"] for name, key in keys.items() if "x-file" in key}


def file_kind(key: str) -> str | None:
    """Look up a key, or one within another's value, as in grid.servers: [{servers: ...}]."""
    outer, _, inner = key.rpartition(".")
    kinds = file_kinds()
    return (
        kinds.get(key) or kinds.get(f"{outer}.*") or (kinds.get(inner) if outer in kinds else None)
    )


def as_file(data: "pd.DataFrame | pd.Series[Any] | Array", kind: str) -> tuple[bytes, str]:
    """Return a file's content and its extension. The program checks what is in it."""
    if isinstance(data, np.ndarray) and data.dtype.names:
        data = pd.DataFrame(data)
    if kind == "matrix" and isinstance(data, np.ndarray) and data.dtype.kind in "iuf":
        stream = io.BytesIO()
        np.save(stream, np.ascontiguousarray(data, dtype=np.float64))
        return stream.getvalue(), ".npy"
    if kind == "matrix":
        text = pd.DataFrame(data).to_csv()  # labels, by which the program matches columns to rows
    elif kind == "placement" and data.ndim == 1:
        column = "server" if pd.api.types.is_numeric_dtype(data) else "server_type"
        text = pd.Series(data).to_frame(column).to_csv(index_label="slot")
    elif isinstance(data, np.ndarray):
        text = pd.DataFrame(data).to_csv(index=False, header=False)
    else:
        text = _with_plain_columns(data).to_csv(index=False)
    return text.encode(), ".csv"


@contextlib.contextmanager
def on_disk(files: Mapping[str, bytes]) -> Iterator[dict[str, Path]]:
    """Write some files for the length of a call, and give their paths by name."""
    with tempfile.TemporaryDirectory(prefix="heatsweep-files-") as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        yield {name: Path(folder, name) for name in files}


@contextlib.contextmanager
def as_path(value: Any, kind: str, name: str) -> Iterator[str | None]:
    """Give the path for a flag: the value itself, or a file of its data that exists meanwhile."""
    value = in_pandas(value)
    if not isinstance(value, pd.DataFrame | pd.Series | np.ndarray):
        yield None if value is None else as_argument(value)
        return
    content, extension = as_file(value, kind)
    with on_disk({name + extension: content}) as paths:
        yield str(paths[name + extension])


def in_pandas(value: Any) -> Any:
    """Convert a frame or a series of polars, or a table of pyarrow. Leave anything else."""
    library = type(value).__module__.partition(".")[0]
    if library == "polars" and hasattr(value, "collect"):
        value = value.collect()
    is_foreign = library in ("polars", "pyarrow") and hasattr(value, "to_pandas")
    return value.to_pandas() if is_foreign else value


def has_times(index: "pd.Index[Any]") -> bool:
    """Tell an index of dates, periods, intervals or durations, or of seconds that says so."""
    if isinstance(index, pd.IntervalIndex):
        return has_times(index.left)
    kinds = ("datetime64", "datetime", "date", "period", "timedelta64", "timedelta")
    return index.inferred_type in kinds or index.name == "time_s"


def _with_plain_columns(data: "pd.DataFrame | pd.Series[Any]") -> pd.DataFrame:
    """Make a column of an index that means something, and plain cells of periods and durations."""
    frame = data.to_frame(data.name or "value") if isinstance(data, pd.Series) else data.copy()
    if has_times(frame.index):
        frame = _with_times_as_columns(frame, is_series=isinstance(data, pd.Series))
    elif all(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    for name in frame.columns.unique():
        if isinstance(column := frame[name], pd.Series):
            frame[name] = _plain_cells(column)
    return frame


def _with_times_as_columns(frame: pd.DataFrame, *, is_series: bool) -> pd.DataFrame:
    index = frame.index
    if isinstance(index, pd.PeriodIndex) and (is_series or index.name is None):
        index = pd.IntervalIndex.from_arrays(index.to_timestamp(), (index + 1).to_timestamp())
    starts = index.left if isinstance(index, pd.IntervalIndex) else index
    if starts.inferred_type.startswith("timedelta"):
        name = "time_s" if is_series else index.name or "time_s"
        times = {name: starts}
    elif isinstance(index, pd.IntervalIndex):
        times = {"start": starts, "end": index.right}
    else:
        times = {index.name or "time": starts}
    if any(name in frame.columns for name in times):
        return frame
    return pd.concat([pd.DataFrame(times), frame.reset_index(drop=True)], axis="columns")


def _plain_cells(column: "pd.Series[Any]") -> "pd.Series[Any]":
    if isinstance(column.dtype, pd.PeriodDtype):
        return pd.Series(pd.PeriodIndex(column).to_timestamp(), index=column.index)
    if not pd.api.types.infer_dtype(column).startswith("timedelta") and column.dtype.kind != "m":
        return column
    seconds = pd.to_timedelta(column).dt.total_seconds()
    # Under any other name, a number would be read in whatever unit that name or a key gives.
    return seconds if str(column.name).endswith("_s") else seconds.map(_as_clock)


def _as_clock(seconds: float) -> str:
    if not seconds >= 0:
        return ""  # unknown, as a negative number would be
    whole, microseconds = divmod(round(seconds * 1e6), 10**6)
    return f"{whole // 3600}:{whole // 60 % 60:02}:{whole % 60:02}.{microseconds:06}"
