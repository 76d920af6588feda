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

from contenders import HERE, TOLERANCE, BenchError, Line, finish, start, table
from simpy_sleep import SleepSimulation
from simpy_wide import Backfilling, WideJob, WideRoom, WideSimulation

SLEEP = "pue-and-sleep"
CASES = (SLEEP, "uniform", "min-hr", "thermal-aware", "energy-aware")
NODES, PROCESSORS, BUSY_W = 1152, 8, 10
PUE, SLEEP_AFTER_S = 1.4, 600
ROUNDS = 5
SWEEP_RUNS = 20
LONG_S = 10  # after which the peer and the sweep are not run again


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
    print(f"{'':<16}{'SimPy':>8}{'command':>10}{'ratio':>8}{'in a sweep':>12}{'ratio':>8}")
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:1])
    node_w = PROCESSORS * BUSY_W

    def seconds_a_run(out: Path, settings: list[str], runs: int) -> float:
        # Seeds would not do: with these ties, one simulation serves them all. A horizon
        # before the makespan makes another simulation, with the same work.
        settings = [*settings, f"grid.workload.horizon_s={list(range(1, runs + 1))}"]
        line: Line = [spec, *(f"--set={setting}" for setting in settings)]
        if json.loads(finish(start([binary, "plan", "--json", *line])))["simulations"] != runs:
            raise BenchError(f"the sweep would not simulate each of its {runs} runs")
        began = time.perf_counter()
        finish(start([binary, "run", "--out", out, *line]))
        return (time.perf_counter() - began) / runs

    def compare(name: str, settings: list[str], peer: Callable[[], Backfilling]) -> None:
        alone_s: list[float] = []
        swept_s: list[float] = []
        theirs_s: list[float] = []
        for number in range(ROUNDS):
            out = scratch / f"{name}-{number}"
            alone_s.append(seconds_a_run(out, settings, 1))
            if sum(theirs_s) < LONG_S:
                swept_s.append(seconds_a_run(scratch / f"{out.name}-sweep", settings, SWEEP_RUNS))
                simulation, began = peer(), time.perf_counter()
                theirs = simulation.run(jobs)
                theirs_s.append(time.perf_counter() - began)
        ours = table([binary, "export", out, "--table", "runs"])[0]
        for metric, value in theirs.items():
            if not math.isclose(value, float(ours[metric]), rel_tol=TOLERANCE):
                raise BenchError(f"{name}: {metric} is {value} in SimPy and {ours[metric]} here")
        simpy, alone, swept = median(theirs_s), median(alone_s), median(swept_s)
        figures = f"{simpy:>8.2f}{alone:>10.3f}{simpy / alone:>8.1f}{swept:>12.3f}"
        print(f"{name:<16}{figures}{simpy / swept:>8.1f}", flush=True)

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
