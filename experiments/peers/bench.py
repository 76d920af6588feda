"""Measure heatsweep beside a SimPy model and a SimGrid program, in jobs a second."""

import argparse
import math
import os
import sys
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from statistics import geometric_mean, median

from contenders import (
    FUZZY,
    HERE,
    LOAD,
    TOLERANCE,
    BenchError,
    Heatsweep,
    Peers,
    Rows,
    Sweep,
    build_simgrid,
    peer_rate,
    trace_name,
)

CACHE = HERE.parent.parent / ".cache"
HEURISTICS = (
    "uniform",
    "min-hr",
    "coolest-inlet",
    "perf-aware",
    "energy-aware",
    "thermal-aware",
    "energy-aware/perf-aware",
    "min-hr/perf-aware",
    "thermal-aware/perf-aware",
)
SIMGRID_HEURISTIC = "perf-aware"
SIMGRID_REPEATS = 10  # so that it runs about as long as SimPy does
NOT_METRICS = ("trace", "placement", "heuristic", "fuzzy", "elapsed_s")


@dataclass(frozen=True)
class Effort:
    rounds: int
    sweep_s: float  # how long each of heatsweep's sweeps should last
    peer_seeds: int


FULL = Effort(rounds=7, sweep_s=1.0, peer_seeds=10)
QUICK = Effort(rounds=2, sweep_s=0.2, peer_seeds=2)


@dataclass
class Rates:
    """Jobs a second, with an element for each round."""

    ours: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    simpy: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    simgrid: list[float] = field(default_factory=list)
    one_worker: list[float] = field(default_factory=list)
    two_workers: list[float] = field(default_factory=list)
    two_processes: list[float] = field(default_factory=list)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--heatsweep", required=True, type=Path, help="the binary")
    add("--matrix", type=Path, help="a heat matrix of 50 slots (default: the built-in room)")
    add("--scale", type=float, default=5.7, help="of --matrix (default: 5.7, for room50.txt)")
    add(
        "--transpose",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="transpose --matrix (default: yes, for room50.txt)",
    )
    add("--quick", action="store_true", help="a short pass, whose figures are rough")
    return parser.parse_args()


def check_agreement(peer: str, theirs: Rows, ours: Rows) -> None:
    """Compare every metric that a peer reports with ours for the same jobs."""
    by_run = {(run["trace"], run.get("heuristic", SIMGRID_HEURISTIC)): run for run in theirs}
    worst = 0.0
    for run in ours:
        other = by_run[trace_name(int(run["seed"])), run["heuristic"]]
        for metric in other.keys() - NOT_METRICS:
            got, want = float(other[metric]), float(run[metric])
            difference = abs(got - want) / (abs(want) or 1)
            if not difference <= TOLERANCE:
                where = f"{run['heuristic']}, seed {run['seed']}"
                raise BenchError(f"{where}: {metric} is {got} in {peer} and {want} in heatsweep")
            worst = max(worst, difference)
    print(f"{peer} agrees with heatsweep on {len(ours)} runs, to {worst:.0e}.", flush=True)


def checked_peers(heatsweep: Heatsweep, seeds: int, cpu: int) -> Peers:
    """Give the peers our room and our jobs, and see that they get our results."""
    folder = heatsweep.scratch / "check"
    sweep = Sweep(HEURISTICS, seeds, [cpu])
    runs = heatsweep.run(sweep, folder, scheduler={"ties": "first"}, output={"jobs": True})
    simgrid = build_simgrid(CACHE / "simgrid_peer")
    peers = Peers(simgrid, heatsweep.write_matrix(), heatsweep.write_traces(folder), cpu)
    check_agreement("SimPy", peers.simpy(HEURISTICS, "first"), runs)
    perf_aware_runs = [run for run in runs if run["heuristic"] == SIMGRID_HEURISTIC]
    check_agreement("SimGrid", peers.simgrid(), perf_aware_runs)
    return peers


def sized(heatsweep: Heatsweep, heuristics: Sequence[str], cpu: int, seconds: float) -> Sweep:
    """Return a sweep on one CPU with enough seeds to last about the given time."""
    sweep = Sweep(heuristics, 20, [cpu])
    for share in (0.3, 1):
        _, elapsed_s = heatsweep.timed(sweep)
        sweep = replace(sweep, seeds=math.ceil(sweep.seeds * share * seconds / elapsed_s))
    return sweep


def measure_workers(heatsweep: Heatsweep, sweep: Sweep, cpus: Sequence[int], rates: Rates) -> None:
    rates.one_worker.append(heatsweep.rate(sweep))
    rates.two_workers.append(heatsweep.rate(replace(sweep, cpus=cpus)))
    halves = [replace(sweep, seeds=math.ceil(sweep.seeds / 2), cpus=[cpu]) for cpu in cpus]
    rates.two_processes.append(heatsweep.rate(*halves))


def measure(heatsweep: Heatsweep, effort: Effort) -> Rates:
    cpus = sorted(os.sched_getaffinity(0))[:2]
    peers = checked_peers(heatsweep, effort.peer_seeds, cpus[0])
    sweeps = {name: sized(heatsweep, [name], cpus[0], effort.sweep_s) for name in HEURISTICS}
    mixed = sized(heatsweep, HEURISTICS, cpus[0], 2 * effort.sweep_s)
    rates = Rates()
    for number in range(1, effort.rounds + 1):
        print(f"round {number} of {effort.rounds}", file=sys.stderr)
        for name, sweep in sweeps.items():
            rates.simpy[name].append(peer_rate(peers.simpy([name], "random")))
            rates.ours[name].append(heatsweep.rate(sweep))
            if name == SIMGRID_HEURISTIC:
                rates.simgrid.append(peer_rate(peers.simgrid(SIMGRID_REPEATS)))
        if len(cpus) == 2:
            measure_workers(heatsweep, mixed, cpus, rates)
    return rates


def divide(numerators: Sequence[float], denominators: Sequence[float]) -> list[float]:
    return [a / b for a, b in zip(numerators, denominators, strict=True)]


def spread(ratios: Sequence[float], decimals: int = 1) -> str:
    least, middle, most = (f"{f(ratios):.{decimals}f}" for f in (min, median, max))
    return f"{middle:>6} ({least} to {most})"


def print_line(label: str, first: str, second: str, ratio: str) -> None:
    print(f"{label:<26}{first:>12}{second:>12}  {ratio}")


def print_pair(label: str, a: Sequence[float], b: Sequence[float], decimals: int = 1) -> None:
    print_line(label, f"{median(a):,.0f}", f"{median(b):,.0f}", spread(divide(a, b), decimals))


def report(rates: Rates, room: str) -> None:
    print(f"\nJobs a second at load {LOAD} in {room}, chains at f = {FUZZY}.")
    print(f"Medians of {len(rates.simgrid)} rounds, with the least and greatest ratio.\n")
    print_line("one core", "heatsweep", "SimPy", " ratio")
    for name in HEURISTICS:
        print_pair(name, rates.ours[name], rates.simpy[name])
    ratios = {name: divide(rates.ours[name], rates.simpy[name]) for name in HEURISTICS}
    means = [geometric_mean(one_round) for one_round in zip(*ratios.values(), strict=True)]
    print_line("geometric mean", "", "", spread(means))
    lowest = min(HEURISTICS, key=lambda name: median(ratios[name]))
    print_line("minimum", "", "", f"{spread(ratios[lowest])}, {lowest}")
    print()
    print_line("one core", "heatsweep", "SimGrid", " ratio")
    print_pair(SIMGRID_HEURISTIC, rates.ours[SIMGRID_HEURISTIC], rates.simgrid)
    print()
    if not rates.one_worker:
        print("Only one CPU is available, so two workers were not measured.")
        return
    print_line("all nine heuristics", "two cores", "one worker", " ratio")
    print_pair("two workers", rates.two_workers, rates.one_worker, decimals=2)
    print_pair("two processes", rates.two_processes, rates.one_worker, decimals=2)


def main() -> None:
    args = parse_arguments()
    if not hasattr(os, "sched_setaffinity"):
        sys.exit("bench: pinning programs to a core needs Linux")
    room: dict[str, object] = {}
    if args.matrix:
        path = str(args.matrix.resolve())
        room = {"matrix": path, "scale": args.scale, "transpose": args.transpose}
    try:
        CACHE.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(prefix="peers-", dir=CACHE) as scratch:
            heatsweep = Heatsweep(args.heatsweep.resolve(), room, Path(scratch))
            rates = measure(heatsweep, QUICK if args.quick else FULL)
    except (BenchError, OSError) as error:
        sys.exit(f"bench: {error}")
    report(rates, args.matrix.name if args.matrix else "the built-in room")


if __name__ == "__main__":
    main()
