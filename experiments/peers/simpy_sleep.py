"""The wide model with sleep and a constant PUE: no heat, and the nodes that are on go first."""

from collections.abc import Sequence

import numpy as np

from datacenter import BASE_W, Floats, Indices
from simpy_model import JOULES_PER_KWH
from simpy_wide import Backfilling, WideJob

SLEEP_W, SHUTDOWN_S, BOOT_S = 10, 6, 150  # a node that shuts down or boots draws its base power


class SleepSimulation(Backfilling):
    """One run. A free node's state follows from when it was freed, so sleep needs no events."""

    def __init__(self, nodes: int, node_w: float, pue: float, sleep_after_s: float) -> None:
        super().__init__(nodes)
        self.node_w, self.pue, self.sleep_after_s = node_w, pue, sleep_after_s
        self.free = np.ones(nodes, dtype=np.bool_)
        self.off_s: Floats = np.full(nodes, float(sleep_after_s))  # when each begins to shut down
        self.asleep_s = self.busy_s = 0.0
        self.boots = 0

    def run(self, jobs: Sequence[WideJob]) -> dict[str, float]:
        metrics = super().run(jobs)
        self.count_sleep(self.off_s)
        base_j = BASE_W * len(self.free) * self.env.now - (BASE_W - SLEEP_W) * self.asleep_s
        facility_j = self.pue * (base_j + self.node_w * self.busy_s)
        return metrics | {"boots": self.boots, "facility_energy_kwh": facility_j / JOULES_PER_KWH}

    def count_sleep(self, off_s: Floats) -> None:
        self.asleep_s += float(np.maximum(self.env.now - SHUTDOWN_S - off_s, 0).sum())

    def in_time(self, job: WideJob, by_s: float) -> Indices | None:
        now = self.env.now
        if now + job.requested_s > by_s:
            return None
        slots = self.free.nonzero()[0]
        if now + SHUTDOWN_S + BOOT_S + job.requested_s > by_s:
            off_s = self.off_s[slots]
            ready_s = np.where(off_s >= now, now, np.maximum(off_s + SHUTDOWN_S, now) + BOOT_S)
            slots = slots[ready_s + job.requested_s <= by_s]
        return slots if len(slots) >= job.nodes else None

    def take(self, job: WideJob, among: Indices | None) -> tuple[Indices, float]:
        start_s = now = self.env.now
        among = self.free.nonzero()[0] if among is None else among
        is_on = self.off_s[among] >= now
        slots = among[is_on][: job.nodes]
        if missing := job.nodes - len(slots):
            woken = among[~is_on][:missing]
            off_s = self.off_s[woken]
            self.count_sleep(off_s)
            self.boots += missing
            start_s = max(float(off_s.max()) + SHUTDOWN_S, now) + BOOT_S
            slots = np.concatenate((slots, woken))
        self.free[slots] = False
        self.busy_s += job.nodes * job.runtime_s
        return slots, start_s

    def release(self, slots: Indices) -> None:
        self.free[slots] = True
        self.off_s[slots] = self.env.now + self.sleep_after_s
