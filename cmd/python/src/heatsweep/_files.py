"""Frames and arrays, as the files that they stand for."""

import functools
import io
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from heatsweep._program import call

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
    return kinds.get(key) or (kinds.get(inner) if outer in kinds else None)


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


def _with_plain_columns(data: "pd.DataFrame | pd.Series[Any]") -> pd.DataFrame:
    """Make a column of an index that means something, and seconds of durations."""
    frame = data.to_frame(data.name or "value") if isinstance(data, pd.Series) else data.copy()
    if isinstance(frame.index, pd.DatetimeIndex) and frame.index.name is None:
        frame = frame.rename_axis("time")
    if all(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    for column, dtype in frame.dtypes.items():
        if dtype.kind == "m":
            frame[column] = frame[column].dt.total_seconds()
    return frame
