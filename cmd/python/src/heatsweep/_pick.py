"""Choosing one run of a sweep, and giving each of its jobs one row."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from heatsweep._values import as_scalar


def run_with_prefix(runs: pd.DataFrame, prefix: str) -> str:
    known = runs["run_id"]
    matches = known[known.str.startswith(prefix)].unique()
    if len(matches) != 1:
        raise KeyError(f"{len(matches)} runs have a run_id that starts with {prefix!r}")
    return str(matches[0])


def run_with_values(runs: pd.DataFrame, values: Mapping[str, object]) -> str:
    """Return the one run with some values on its axes. The end of an axis's name is enough."""
    axes = list(runs.columns[1 : list(runs.columns).index("jobs")])
    for name, value in values.items():
        found = [name] if name in axes else [axis for axis in axes if axis.endswith(f".{name}")]
        if len(found) != 1:
            raise KeyError(f"{name!r} names {len(found)} of the axes, which are {', '.join(axes)}")
        column = runs[found[0]]
        matches = _equals(column, as_scalar(found[0], value))
        if not matches.any():
            left = ", ".join(map(str, column.unique()[:20]))
            raise KeyError(f"no run has {found[0]}={value!r}; there are {left}")
        runs = runs[matches]
    if runs["run_id"].nunique() > 1:
        varying = ", ".join(axis for axis in axes if runs[axis].nunique(dropna=False) > 1)
        raise KeyError(f"{runs['run_id'].nunique()} runs match; choose one by {varying}")
    return str(runs["run_id"].iloc[0])


def _equals(column: "pd.Series[Any]", value: object) -> "pd.Series[bool]":
    """Compare numbers as numbers, since an axis that also has words or formulas holds text."""
    if value is None:
        return column.isna()
    if isinstance(value, str):
        return column.astype(str).isin([value, f"{value}.csv"])  # as a named frame stands there
    return pd.to_numeric(column, errors="coerce") == value


def one_row_per_job(pieces: pd.DataFrame) -> pd.DataFrame:
    """Join the rows that a job has for its servers, as export --per-job does."""
    joined = {"processors": "sum", "power_w": "sum", "start_s": "min", "end_s": "max"}
    kept = [name for name in pieces.columns if name not in ("job", "slot", "server_type")]
    by_job = pieces.groupby("job")
    jobs = by_job.agg({name: joined.get(name, "first") for name in kept})
    jobs = jobs.assign(servers=by_job.size(), wait_s=jobs["start_s"] - jobs["release_s"])
    return jobs.reset_index()[["run_id", "job", *jobs.columns[1:]]]
