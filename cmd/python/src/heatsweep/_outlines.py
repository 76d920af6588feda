"""Answers that need no result folder: a plan, a placement, and a calibration."""

import io
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

import pandas as pd

from heatsweep._files import Array, as_path
from heatsweep._flags import as_flags
from heatsweep._program import StrPath, as_argument
from heatsweep._spec import Overrides, Request, Spec


@dataclass(frozen=True, eq=False)
class Plan:
    """The size of a sweep. Jobs, time, memory and size are rough estimates."""

    axes: pd.DataFrame = field(repr=False)
    """A row for each axis: its name, the count of its values, and those as text."""
    runs: int
    simulations: int
    """Fewer than runs, where some mean the same."""
    jobs: int
    time_s: float
    workers: int
    memory_bytes: int
    size_bytes: int
    servers: int
    processors: int
    room: str
    notes: list[str] = field(repr=False)
    """How the input files were understood."""


@dataclass(frozen=True, eq=False)
class Placement:
    """Which server stands in which slot, and how good that is."""

    placement: str
    max_rise_c: float
    lower_bound_c: float
    """A peak that no placement can beat."""
    gap_percent: float | None
    supply_temp_c: float
    cooling_power_w: float
    assignment: pd.DataFrame = field(repr=False)
    """A row for each slot. It can stand in a spec's grid.placement."""
    moves: pd.DataFrame = field(repr=False)
    """The moves that lead there from the current placement, if one was given."""
    before: dict[str, Any] = field(repr=False)
    """The same figures for the current placement, or else for loc."""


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


def plan(spec: Spec = None, set: Overrides = None) -> Plan:
    """Check a spec and say how large its sweep is. Nothing is run."""
    answer = _ask("plan", spec, set, {})
    return _build(Plan, answer, axes=pd.DataFrame(answer["axes"]))


def place(
    spec: Spec = None,
    set: Overrides = None,
    *,
    current: "pd.DataFrame | pd.Series[Any] | Array | StrPath | None" = None,
    max_moves: int | None = None,
) -> Placement:
    """Place the spec's servers by its grid.placement, or by opt if it has none.

    Given the current placement of a room that is built, find the best few moves from it.
    """
    with as_path(current, "placement", "current") as start:
        answer = _ask("place", spec, set, {"from": start, "max_moves": max_moves})
    assignment = pd.DataFrame(answer["assignment"]).astype({"server": "Int64"})
    return _build(Placement, answer, assignment=assignment, moves=pd.DataFrame(answer["moves"]))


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
        answer = _ask("calibrate", spec, set, {**given, **options})
    table = answer.get("servers_csv")
    watts = {each["name"]: each["settings"] for each in answer.get("scenarios", [])}
    return _build(
        Calibration,
        answer,
        servers=pd.DataFrame(answer["servers"] or {"type": [], "base_w": [], "busy_w": []}),
        declined=answer.get("declined"),
        hours=pd.DataFrame(answer["hours"], dtype=float),
        fitted_servers=pd.read_csv(io.StringIO(table), converters={"type": str}) if table else None,
        scenarios={"watts": watts} if watts else {},
    )


def _ask(command: str, spec: Spec, set: Overrides, options: dict[str, object]) -> dict[str, Any]:
    """Return what a command prints as JSON, with its notes."""
    request = Request(spec, set)
    reply = request.call([command, request.spec_argument, "--json", *as_flags(options)])
    return {**reply.json(), "notes": reply.notes}


Answer = TypeVar("Answer", Plan, Placement, Calibration)


def _build(kind: type[Answer], answer: dict[str, Any], **converted: object) -> Answer:
    values = answer | converted
    return kind(**{each.name: values[each.name] for each in fields(kind)})
