"""Comparing a spec with a cluster's own log and power meter."""

import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from heatsweep._files import as_path
from heatsweep._flags import as_flags
from heatsweep._outlines import ask
from heatsweep._program import StrPath, as_argument
from heatsweep._spec import Overrides, Request, Spec


@dataclass(frozen=True, eq=False)
class Calibration:
    """How far a spec is from the records. A figure that they cannot give is None."""

    servers: pd.DataFrame = field(repr=False)
    """A row for each type: base_w and busy_w, with their 95% ranges. Empty if none were fitted."""
    declined: str | None
    """Why no watts were fitted to the meter."""
    energy_error: float | None
    """On the second half of the record, of a fit to the first; as a fraction."""
    hourly_error: float | None
    spec_energy_error: float | None
    """The same for the spec's own watts."""
    spec_hourly_error: float | None
    clock_shift_h: int
    """The hours by which the meter's times seem to be later than the log's."""
    recorded: dict[str, Any] | None = field(repr=False)
    """The log's mean_wait_s, median_wait_s, utilization and idle shares."""
    simulated: dict[str, Any] | None = field(repr=False)
    findings: list[str]
    """How far apart those two are."""
    hours: pd.DataFrame = field(repr=False)
    """The measured and the modelled power of each hour."""
    fitted_servers: pd.DataFrame | None = field(repr=False)
    """The spec's servers with the fitted watts. It can stand in a spec's servers."""
    scenarios: dict[str, dict[str, dict[str, float]]] = field(repr=False)
    """The fitted, low and high watts. It can stand in a spec's scenarios."""
    notes: list[str] = field(repr=False)
    """How the input files were understood."""


def calibrate(
    spec: Spec = None,
    set: Overrides = None,
    *,
    power: "pd.Series[Any] | pd.DataFrame | StrPath | None" = None,
    out: StrPath | None = None,
    picture: StrPath | None = None,
    **options: str | Mapping[str, object] | None,
) -> Calibration:
    """Compare the first grid point's schedule with the log's, and fit the watts to a meter.

    power is the servers' metered power over time. The options are the flags that say how to
    read it, as in power_unit="kW" or power_where={"rack": "A"}.
    """
    with as_path(power, "table", "power") as readings:
        paths = {"power": readings, "out": out, "picture": picture}
        given = {name: as_argument(path) for name, path in paths.items() if path is not None}
        answer = ask("calibrate", Request(spec, set), as_flags({**given, **options}))
    table = answer.get("servers_csv")
    watts = {each["name"]: each["settings"] for each in answer.get("scenarios", [])}
    same = ("recorded", "simulated", "findings", "notes", "clock_shift_h")
    return Calibration(
        servers=pd.DataFrame(answer["servers"] or {"type": [], "base_w": [], "busy_w": []}),
        declined=answer.get("declined"),
        hours=pd.DataFrame(answer["hours"], dtype=float),
        fitted_servers=pd.read_csv(io.StringIO(table), converters={"type": str}) if table else None,
        scenarios={"watts": watts} if watts else {},
        **{name: value for name, value in answer.items() if name in same or "_error" in name},
    )
