"""Keyword arguments, as the program's flags."""

from collections.abc import Iterable, Mapping

from heatsweep._errors import SpecError
from heatsweep._values import DURATIONS, as_slurm_time, as_text

# Any other flag would keep only the last of several values.
_REPEATABLE = {
    "limit",
    "given",
    "compare",
    "series",
    "facet",
    "metric",
    "where",
    "power_where",
    "sbatch",
    "figure",
}


def as_flags(options: Mapping[str, object]) -> list[str]:
    """Turn keyword arguments into flags. A list gives several values, and a mapping KEY=VALUE."""
    flags = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            flags.append(flag)
        elif value is not None and value is not False:
            texts = _texts(name, value)
            if name == "baseline" and texts:
                texts = [",".join(texts)]
            elif len(texts) > 1 and name not in _REPEATABLE:
                raise SpecError(f"{name} takes one value, not {len(texts)}")
            flags += [f"{flag}={text}" for text in texts]
    return flags


def _each(value: object) -> Iterable[object]:
    return value if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _texts(name: str, value: object) -> list[str]:
    if isinstance(value, Mapping):
        return [_pair(name, str(key), each) for key in value for each in _each(value[key])]
    if name == "time" and isinstance(value, DURATIONS):
        return [as_slurm_time(value)]
    return [str(each) for each in _each(value)]


def _pair(name: str, key: str, value: object) -> str:
    if name == "sbatch":
        option = key if key.startswith("-") else "--" + key.replace("_", "-")
        return option if value is True else f"{option}={value}"
    text = as_text(key, value)
    if name == "limit":
        return f"{key}{text}" if text.startswith(("<", ">")) else f"{key}<={text}"
    return f"{key}={text}"
