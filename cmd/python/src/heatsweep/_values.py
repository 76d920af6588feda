"""Single Python values, as a spec holds them."""

import datetime
import json
import math
import numbers
import os
import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from heatsweep._errors import SpecError

DURATIONS = (np.timedelta64, datetime.timedelta)

_SECONDS_IN = {
    "s": 1,
    "ms": 1e-3,
    "min": 60,
    "minutes": 60,
    "h": 3600,
    "hours": 3600,
    "days": 86400,
}


def as_scalar(key: str, value: Any) -> object:
    """Return the value of a dotted key as JSON can hold it."""
    match value:
        case None | bool() | str():
            return value
        case np.bool_():
            return bool(value)
        case np.timedelta64() | datetime.timedelta():
            return _in_unit_of(key, value)
        case np.datetime64() | datetime.date():
            return pd.Timestamp(value).isoformat()
        case pd.Period():
            return value.start_time.isoformat()
        case datetime.tzinfo():
            return str(value)
        case numbers.Integral():
            return int(value)
        case np.floating():
            return float(str(value))  # a float32 of 0.1 means 0.1
        case numbers.Number():
            return float(value)  # type: ignore[arg-type]
        case os.PathLike():
            return str(Path(value).expanduser())
    hint = "; write a policy as a formula, in a string" if callable(value) else ""
    raise SpecError(f"{key}: a spec cannot hold a {type(value).__name__}{hint}")


def as_text(key: str, value: object) -> str:
    """Return a value as it is written on the command line."""
    scalar = as_scalar(key, value)
    return scalar if isinstance(scalar, str) else json.dumps(scalar)


def as_slurm_time(duration: np.timedelta64 | datetime.timedelta) -> str:
    """Return minutes:seconds. Slurm would take a bare number for minutes."""
    minutes, seconds = divmod(math.ceil(pd.Timedelta(duration).total_seconds()), 60)
    return f"{minutes}:{seconds:02}"


def _in_unit_of(key: str, duration: np.timedelta64 | datetime.timedelta) -> float | str:
    name = re.sub(r"\.(from|to|step|values)$", "", key)  # of a range
    if name.endswith("slurm.time"):
        return as_slurm_time(duration)
    unit = re.split(r"[._]", name)[-1]
    is_parameter = "params" in name.split(".")
    if unit not in _SECONDS_IN or (is_parameter and name.endswith(f".{unit}") and len(unit) < 4):
        if not is_parameter:
            raise SpecError(f"{key} is no length of time, so it takes no {type(duration).__name__}")
        unit = "s"  # as formulas have their times; and a parameter named h has no unit
    return pd.Timedelta(duration).total_seconds() / _SECONDS_IN[unit]
