"""Measure heatsweep on the LLNL Atlas log, beside a SimPy model and the bare kernel."""

import argparse
import gzip
import json
import math
import os
import re
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np

from contenders import HERE, TOLERANCE, BenchError, finish, start, table
from simpy_sleep import SleepSimulation
from simpy_wide import Backfilling, WideJob, WideRoom, WideSimulation

SLEEP = "pue-and-sleep"
CASES = (SLEEP, "uniform", "min-hr", "thermal-aware", "energy-aware")
NODES, PROCESSORS, BUSY_W = 1152, 8, 10
PUE, SLEEP_AFTER_S = 1.4, 600
ROUNDS = 5
LONG_S = 10  # after which the peer is not run again


def read_log(path: Path) -> list[WideJob]:
    with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as file:
        fields = np.loadtxt(file, comments=";", usecols=(1, 3, 4, 8))
    fields = fields[(fields[:, 1] > 0) & (fields[:, 2] > 0)]
    fields = fields[fields[:, 0].argsort(kind="stable")]
    if (fields[:, 2] % PROCESSORS).any():
        raise BenchError(f"{path}: the SimPy model takes only jobs of whole nodes")
    first_s = fields.item(0, 0)
    return [
        WideJob(submit_s - first_s, runtime_s, max(runtime_s, requested_s), int(cpus) // PROCESSORS)
        for submit_s, runtime_s, cpus, requested_s in fields.tolist()
    ]


def floor_s(jobs: list[WideJob]) -> float:
    """Return the time of adding a column at each start and end on a node, and of nothing else."""
    kernel = HERE.parent.parent / "sim" / "internal" / "kernel"
    line = ["go", "test", "-C", str(kernel), "-run", "^$", "-bench", "ApplyBands"]
    each_ns = re.findall(r"([\d.]+) ns/event", finish(start(line)))[0]
    return 2 * sum(job.nodes for job in jobs) * float(each_ns) / 1e9


def measure(binary: Path, log: Path, most_jobs: int, cases: list[str], scratch: Path) -> None:
    jobs, spec, matrix = read_log(log)[:most_jobs], scratch / "spec.json", scratch / "room.npy"
    settings = {
        "servers": [{"type": "node", "count": NODES, "processors": PROCESSORS, "busy_w": BUSY_W}],
        "workload": {"trace": str(log), "max_jobs": len(jobs)},
        "scheduler": {"queue": "easy", "ties": "first"},
        "grid": {"seeds": 1},
    }
    spec.write_text(json.dumps(settings))
    finish(start([binary, "room", spec, "--out", matrix]))
    print(f"\nSeconds for {len(jobs):,} jobs of {log.name} on {NODES:,} nodes, on one core.")
    print(f"The bare kernel takes {floor_s(jobs):.3f}.\n")
    print(f"{'':<16}{'heatsweep':>10}{'SimPy':>10}{'ratio':>8}", flush=True)
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:1])
    node_w = PROCESSORS * BUSY_W

    def compare(name: str, settings: list[str], peer: Callable[[], Backfilling]) -> None:
        ours_s: list[float] = []
        theirs_s: list[float] = []
        for number in range(ROUNDS):
            out, began = scratch / f"{name}-{number}", time.perf_counter()
            finish(start([binary, "run", spec, "--out", out, *(f"--set={s}" for s in settings)]))
            ours_s.append(time.perf_counter() - began)
            if sum(theirs_s) < LONG_S:
                simulation, began = peer(), time.perf_counter()
                theirs = simulation.run(jobs)
                theirs_s.append(time.perf_counter() - began)
        ours = table([binary, "export", out, "--table", "runs"])[0]
        for metric, value in theirs.items():
            if not math.isclose(value, float(ours[metric]), rel_tol=TOLERANCE):
                raise BenchError(f"{name}: {metric} is {value} in SimPy and {ours[metric]} here")
        ratio = median(theirs_s) / median(ours_s)
        print(
            f"{name:<16}{median(ours_s):>10.3f}{median(theirs_s):>10.2f}{ratio:>8.1f}", flush=True
        )

    def heated(heuristic: str) -> Backfilling:
        return WideSimulation(WideRoom(np.load(matrix), NODES, node_w), heuristic)

    for name in cases:
        if name == SLEEP:
            sleep = [f"room.pue={PUE}", f"power.sleep_after_s={SLEEP_AFTER_S}"]
            peer = partial(SleepSimulation, NODES, node_w, PUE, SLEEP_AFTER_S)
            compare(name, [*sleep, "grid.heuristic=consolidate"], peer)
        else:
            compare(name, [f"grid.heuristic={name}"], partial(heated, name))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--heatsweep", required=True, type=Path, help="the binary")
    parser.add_argument("--log", required=True, type=Path, help="LLNL-Atlas in SWF")
    parser.add_argument("--jobs", type=int, default=sys.maxsize, help="take only the first so many")
    parser.add_argument("--cases", nargs="+", choices=CASES, default=CASES, help="only these")
    args = parser.parse_args()
    try:
        with tempfile.TemporaryDirectory(prefix="peers-") as scratch:
            measure(
                args.heatsweep.resolve(), args.log.resolve(), args.jobs, args.cases, Path(scratch)
            )
    except (BenchError, OSError) as error:
        sys.exit(f"bench: {error}")


if __name__ == "__main__":
    main()
