"""The model in SimPy and NumPy for equal nodes, jobs of whole nodes, and EASY backfilling."""

import bisect
from abc import ABC, abstractmethod
from collections.abc import Generator, Sequence
from typing import NamedTuple

import numpy as np
import simpy

from datacenter import BASE_W, REDLINE_C, Floats, Indices, cop
from simpy_model import JOULES_PER_KWH, greatest, keep


class WideJob(NamedTuple):
    release_s: float
    runtime_s: float
    requested_s: float
    nodes: int


class WideRoom:
    """Nodes that are idle or full. Ties go to the lowest slot."""

    def __init__(self, matrix: Floats, nodes: int, node_w: float) -> None:
        """Fill the first slots of a matrix, with a row for each inlet and no negative entry."""
        self.node_w = node_w
        self.free = np.ones(nodes, dtype=np.bool_)
        self.recirculation = matrix.sum(axis=0)[:nodes]
        # An inlet that takes in less than the one above it can never be the peak.
        rows = matrix[:nodes, :nodes]
        rows = rows[np.append(True, (rows[1:] > rows[:-1]).any(axis=1))]
        self.gains_c: Floats = rows * node_w
        self.gains_from_c = np.ascontiguousarray(self.gains_c.T)
        self.most_gain_c = self.gains_c.max(axis=1)
        self.reach = [slice(at[0], at[-1] + 1) for at in map(np.flatnonzero, self.gains_from_c)]
        self.rise_c: Floats = rows.sum(axis=1) * BASE_W
        self.heat_w = BASE_W * nodes

    def switch(self, slots: Indices, sign: int) -> None:
        self.free[slots] = sign < 0
        self.rise_c += sign * self.gains_from_c[slots].sum(axis=0)
        self.heat_w += sign * self.node_w * len(slots)

    def cooling_w(self) -> float:
        return self.heat_w / cop(REDLINE_C - greatest(self.rise_c))

    def take(self, heuristic: str, slots: Indices, nodes: int) -> Indices:
        if heuristic == "min-hr":
            slots = slots[self.recirculation[slots].argsort(kind="stable")]
        elif heuristic in ("thermal-aware", "energy-aware"):
            slots = self.pick_by_peak(slots, nodes, by_energy=heuristic == "energy-aware")
        self.switch(slots[:nodes], 1)
        return slots[:nodes]

    def pick_by_peak(self, slots: Indices, nodes: int, by_energy: bool) -> Indices:
        """Pick one by one. Peaks only rise, and only through the hot inlets that a pick warms."""
        rise_c, warmed = self.rise_c.copy(), slice(0, len(self.rise_c))
        peaks_c, is_left, picks = np.zeros(len(self.free)), self.free.copy(), []
        for _ in range(nodes):
            floor_c = greatest(rise_c)
            hot = warmed.start + (rise_c[warmed] + self.most_gain_c[warmed] > floor_c).nonzero()[0]
            if len(hot):
                rises_c = self.gains_c[hot]
                rises_c += rise_c[hot, None]
                np.maximum(peaks_c, rises_c.max(axis=0), out=peaks_c)
            costs = np.maximum(peaks_c[slots], floor_c)
            if by_energy:  # the job's own energy is the same on every node
                costs = 1 + 1 / cop(REDLINE_C - costs)
            slot = slots.item(keep(costs, 0.0).item(0))
            picks.append(slot)
            is_left[slot], warmed = False, self.reach[slot]
            slots = is_left.nonzero()[0]
            rise_c += self.gains_from_c[slot]
        return np.array(picks)


class Backfilling(ABC):
    """One run under EASY, on nodes that a subclass gives out."""

    def __init__(self, nodes: int) -> None:
        self.env = simpy.Environment()
        self.free_nodes = nodes
        self.queue: list[WideJob] = []
        self.promises: list[tuple[float, int]] = []  # by when so many nodes will be free
        self.wait_s = 0.0

    @abstractmethod
    def in_time(self, job: WideJob, by_s: float) -> Indices | None:
        """Return the free nodes on which a job would end by a time, if they are enough."""

    @abstractmethod
    def take(self, job: WideJob, among: Indices | None) -> tuple[Indices, float]:
        """Return the job's nodes, of some or of all that are free, and when it starts."""

    @abstractmethod
    def release(self, slots: Indices) -> None: ...

    def run(self, jobs: Sequence[WideJob]) -> dict[str, float]:
        self.env.process(self.arrivals(jobs))
        self.env.run()
        count = len(jobs)
        return {"jobs": count, "mean_wait_s": self.wait_s / count, "makespan_s": self.env.now}

    def arrivals(self, jobs: Sequence[WideJob]) -> Generator[simpy.Event, None, None]:
        env = self.env
        for job in jobs:
            yield env.timeout(job.release_s - env.now)
            if env.peek() == env.now:
                yield env.timeout(0)  # completions at this instant go first
            self.queue.append(job)
            self.schedule()

    def schedule(self) -> None:
        while self.queue and self.queue[0].nodes <= self.free_nodes:
            self.start(self.queue.pop(0))
        if len(self.queue) < 2 or self.free_nodes == 0:
            return
        head, *others = self.queue
        reserved_s, spare = np.inf, self.free_nodes - head.nodes
        for end_s, nodes in self.promises:
            if end_s > reserved_s:
                break
            spare += nodes
            reserved_s = end_s if spare >= 0 else reserved_s
        self.queue = [head]
        for job in others:
            if job.nodes > self.free_nodes:
                self.queue.append(job)
            elif job.nodes <= spare:
                spare -= job.nodes * (self.start(job) > reserved_s)
            elif (among := self.in_time(job, reserved_s)) is not None:
                self.start(job, among)
            else:
                self.queue.append(job)

    def start(self, job: WideJob, among: Indices | None = None) -> float:
        """Return the time by which the job will have ended."""
        slots, start_s = self.take(job, among)
        promise = (start_s + job.requested_s, job.nodes)
        bisect.insort(self.promises, promise)
        self.free_nodes -= job.nodes
        self.wait_s += start_s - job.release_s
        end = self.env.timeout(start_s - self.env.now + job.runtime_s)
        end.callbacks.append(lambda _: self.complete(slots, promise))
        return promise[0]

    def complete(self, slots: Indices, promise: tuple[float, int]) -> None:
        self.release(slots)
        self.promises.remove(promise)
        self.free_nodes += len(slots)
        self.schedule()


class WideSimulation(Backfilling):
    """One run in a room with heat, whose nodes never sleep."""

    def __init__(self, room: WideRoom, heuristic: str) -> None:
        super().__init__(len(room.free))
        self.room, self.heuristic = room, heuristic
        self.accounted_s = self.cooling_j = 0.0
        self.idle_cooling_w = room.cooling_w()

    def run(self, jobs: Sequence[WideJob]) -> dict[str, float]:
        return super().run(jobs) | {"cooling_energy_kwh": self.cooling_j / JOULES_PER_KWH}

    def in_time(self, job: WideJob, by_s: float) -> Indices | None:
        return self.room.free.nonzero()[0] if self.env.now + job.requested_s <= by_s else None

    def take(self, job: WideJob, among: Indices | None) -> tuple[Indices, float]:
        self.account()
        slots = self.room.free.nonzero()[0] if among is None else among
        return self.room.take(self.heuristic, slots, job.nodes), self.env.now

    def release(self, slots: Indices) -> None:
        self.account()
        self.room.switch(slots, -1)

    def account(self) -> None:
        if elapsed_s := self.env.now - self.accounted_s:
            self.cooling_j += (self.room.cooling_w() - self.idle_cooling_w) * elapsed_s
            self.accounted_s = self.env.now
