"""Answers that need no result folder: a plan, and a placement."""

from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

import pandas as pd

from heatsweep._files import Array, as_path
from heatsweep._flags import as_flags
from heatsweep._program import StrPath, call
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


def plan(spec: Spec = None, set: Overrides = None) -> Plan:
    """Check a spec and say how large its sweep is. Nothing is run."""
    answer = ask("plan", Request(spec, set), [])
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
        answer = ask("place", Request(spec, set), as_flags({"from": start, "max_moves": max_moves}))
    assignment = pd.DataFrame(answer["assignment"]).astype({"server": "Int64"})
    return _build(Placement, answer, assignment=assignment, moves=pd.DataFrame(answer["moves"]))


def ask(command: str, request: Request, options: list[str]) -> dict[str, Any]:
    """Return what a command prints as JSON, with its notes."""
    with request.flags() as flags:
        reply = call([command, request.spec_argument, "--json", *options, *flags], request.stdin)
    return {**reply.json(), "notes": reply.notes}


Answer = TypeVar("Answer", Plan, Placement)


def _build(kind: type[Answer], answer: dict[str, Any], **frames: pd.DataFrame) -> Answer:
    values = answer | frames
    return kind(**{each.name: values[each.name] for each in fields(kind)})
