"""The scheduling model in SimPy, with incremental rises and vectorised costs."""

import bisect
import math
import random
from collections.abc import Callable, Generator, Sequence
from typing import NamedTuple

import numpy as np
import simpy

from datacenter import (
    BASE_W,
    DURATION_S,
    PROCESSORS,
    REDLINE_C,
    Datacenter,
    Floats,
    Indices,
    cop,
)

JOULES_PER_KWH = 3.6e6
TIE_TOLERANCE = 1e-9
FIRST_TYPE_DURATION_S: list[float] = DURATION_S[:, 0].tolist()

Process = Generator[simpy.Event, None, None]


class Job(NamedTuple):
    release_s: float
    application: int
    processors: int


class Room:
    """The power, inlet rises and free processors of the servers, as they are now."""

    def __init__(self, dc: Datacenter) -> None:
        self.dc = dc
        self.free = np.full(len(dc.heat_from), PROCESSORS)
        self.rise_c: Floats = dc.heat_from.sum(axis=0) * BASE_W
        self.computing_w = BASE_W * len(dc.heat_from)

    def draw(self, slot: int, processors: int, power_w: float) -> None:
        """Take processors and power on a server, or give them back if negative."""
        self.free[slot] -= processors
        self.rise_c += self.dc.heat_from[slot] * power_w
        self.computing_w += power_w

    def supply_c(self) -> float:
        return REDLINE_C - greatest(self.rise_c)

    def power_w(self, job: Job, slots: Indices) -> Floats:
        return self.dc.busy_w[job.application][slots] * job.processors

    def peaks_c(self, slots: Indices, power_w: Floats) -> Floats:
        """Return the room's peak rise with each power added to its slot."""
        rises_c = self.dc.heat_from.take(slots, axis=0)
        rises_c *= power_w[:, None]
        rises_c += self.rise_c
        peaks_c: Floats = rises_c.max(axis=1)
        return peaks_c

    def uniform(self, _job: Job, slots: Indices) -> Floats:
        return np.zeros(len(slots))

    def min_hr(self, _job: Job, slots: Indices) -> Floats:
        return self.dc.recirculation[slots]

    def coolest_inlet(self, _job: Job, slots: Indices) -> Floats:
        return self.rise_c[slots]

    def perf_aware(self, job: Job, slots: Indices) -> Floats:
        return self.dc.duration_s[job.application][slots]

    def thermal_aware(self, job: Job, slots: Indices) -> Floats:
        return self.peaks_c(slots, self.power_w(job, slots))

    def energy_aware(self, job: Job, slots: Indices) -> Floats:
        power_w = self.power_w(job, slots)
        overhead = 1 + 1 / cop(REDLINE_C - self.peaks_c(slots, power_w))
        return self.perf_aware(job, slots) * power_w * overhead

    def energy_marginal(self, job: Job, slots: Indices) -> Floats:
        power_w = self.power_w(job, slots)
        supply_c = REDLINE_C - self.peaks_c(slots, power_w)
        with_w = (self.computing_w + power_w) / cop(supply_c)
        without_w = self.computing_w / cop(self.supply_c())
        return self.perf_aware(job, slots) * (power_w + with_w - without_w)


# On short arrays an arg-reduction costs a fraction of what min() and max() do.
def least(values: Floats) -> float:
    return values.item(values.argmin())


def greatest(values: Floats) -> float:
    return values.item(values.argmax())


Objective = Callable[[Room, Job, Indices], Floats]

OBJECTIVES: dict[str, Objective] = {
    "uniform": Room.uniform,
    "min-hr": Room.min_hr,
    "coolest-inlet": Room.coolest_inlet,
    "perf-aware": Room.perf_aware,
    "thermal-aware": Room.thermal_aware,
    "energy-aware": Room.energy_aware,
    "energy-marginal": Room.energy_marginal,
}


class Stage(NamedTuple):
    objective: Objective
    fuzzy: float


def parse_heuristic(text: str, fuzzy: float) -> list[Stage]:
    """Read a chain such as a@0.2/b/c, giving fuzzy to the stages that are not pinned."""
    stages = []
    for part in text.split("/"):
        name, _, pinned = part.partition("@")
        if name not in OBJECTIVES:
            raise ValueError(f"{name!r} is not one of {', '.join(OBJECTIVES)}")
        stages.append(Stage(OBJECTIVES[name], float(pinned) if pinned else fuzzy))
    if fuzzy == -1:
        stages = stages[:1]
    *leading, last = stages[-1:] if fuzzy == 2 else stages
    if not all(0 <= stage.fuzzy <= 1 for stage in leading):
        raise ValueError("a fuzzy factor lies in 0..1, or is -1 or 2")
    return [*leading, Stage(last.objective, 0.0)]


def keep(costs: Floats, fuzzy: float) -> Indices:
    """Return the positions of the costs within a share of their range from the least."""
    lo, hi = least(costs), greatest(costs)
    slack = fuzzy * (hi - lo) + TIE_TOLERANCE * max(abs(lo), abs(hi))
    return (costs - lo <= slack).nonzero()[0]


def best_slots(room: Room, job: Job, slots: Indices, stages: list[Stage]) -> Indices:
    """Narrow the slots stage by stage, then break ties by the same costs in order."""
    seen: list[tuple[Indices, Floats]] = []
    for objective, fuzzy in stages:
        if len(slots) == 1 or objective is Room.uniform:
            continue
        costs = objective(room, job, slots)
        seen.append((slots, costs))
        slots = slots[keep(costs, fuzzy)]
    if len(stages) > 1:
        for costed, costs in seen:
            if len(slots) > 1:
                slots = slots[keep(costs[costed.searchsorted(slots)], 0.0)]
    return slots


class Simulation:
    """One run. Ties go to the lowest slot, unless there is a generator to draw them."""

    def __init__(self, dc: Datacenter, stages: list[Stage], ties: random.Random | None) -> None:
        self.env = simpy.Environment()
        self.room = Room(dc)
        self.stages = stages
        self.ties = ties
        self.queue: list[Job] = []
        self.accounted_s = 0.0
        self.response_s = self.busy_processor_s = 0.0
        self.computing_j = self.cooling_j = self.supply_c_s = 0.0
        self.min_supply_c = math.inf
        self.idle_cooling_w = self.room.computing_w / cop(self.room.supply_c())

    def run(self, jobs: Sequence[Job]) -> dict[str, float]:
        """Play at least one job, in order of release, and return the metrics."""
        self.env.process(self.arrivals(jobs))
        self.env.run()
        makespan_s = self.env.now
        processors = PROCESSORS * len(self.room.free)
        return {
            "jobs": len(jobs),
            "mean_response_s": self.response_s / len(jobs),
            "makespan_s": makespan_s,
            "utilization": self.busy_processor_s / (makespan_s * processors),
            "computing_energy_kwh": self.computing_j / JOULES_PER_KWH,
            "cooling_energy_kwh": self.cooling_j / JOULES_PER_KWH,
            "total_energy_kwh": (self.computing_j + self.cooling_j) / JOULES_PER_KWH,
            "mean_supply_temp_c": self.supply_c_s / makespan_s,
            "min_supply_temp_c": self.min_supply_c,
        }

    def arrivals(self, jobs: Sequence[Job]) -> Process:
        env = self.env
        for job in jobs:
            yield env.timeout(max(0.0, job.release_s - env.now))
            if env.peek() == env.now:
                yield env.timeout(0)  # completions at this instant go first
            slots = (self.room.free >= job.processors).nonzero()[0]
            if len(slots) == 0:
                bisect.insort(self.queue, job, key=lambda j: FIRST_TYPE_DURATION_S[j.application])
                continue
            slots = best_slots(self.room, job, slots, self.stages)
            self.start(job, slots.item(self.ties.randrange(len(slots)) if self.ties else 0))

    def start(self, job: Job, slot: int) -> None:
        dc = self.room.dc
        duration_s = dc.duration_s[job.application].item(slot)
        power_w = dc.busy_w[job.application].item(slot) * job.processors
        self.account()
        self.room.draw(slot, job.processors, power_w)
        self.busy_processor_s += job.processors * duration_s
        self.computing_j += power_w * duration_s
        self.env.process(self.execute(job, slot, duration_s, power_w))

    def execute(self, job: Job, slot: int, duration_s: float, power_w: float) -> Process:
        yield self.env.timeout(duration_s)
        self.account()
        self.room.draw(slot, -job.processors, -power_w)
        self.response_s += self.env.now - job.release_s
        if self.queue:
            self.refill(slot)

    def refill(self, slot: int) -> None:
        """Start on one server every queued job that fits, shortest first."""
        free = self.room.free.item(slot)
        waiting = []
        for job in self.queue:
            if job.processors <= free:
                free -= job.processors
                self.start(job, slot)
            else:
                waiting.append(job)
        self.queue = waiting

    def account(self) -> None:
        """Integrate the state that is about to change, if it has lasted at all."""
        elapsed_s = self.env.now - self.accounted_s
        if elapsed_s > 0:
            supply_c = self.room.supply_c()
            cooling_w = self.room.computing_w / cop(supply_c)
            self.cooling_j += (cooling_w - self.idle_cooling_w) * elapsed_s
            self.supply_c_s += supply_c * elapsed_s
            self.min_supply_c = min(self.min_supply_c, supply_c)
            self.accounted_s = self.env.now
