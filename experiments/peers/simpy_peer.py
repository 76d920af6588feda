"""Play traces on the SimPy model, and print a CSV row of metrics for each run."""

import argparse
import csv
import itertools
import random
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from datacenter import APPLICATIONS, PLACEMENTS, PROCESSORS, Datacenter
from simpy_model import Job, Simulation, parse_heuristic


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("traces", nargs="+", type=Path, help="CSV of release_s, application, processors")
    add("--matrix", required=True, type=Path, help="K/W, separated by white space")
    add("--scale", type=float, default=1.0)
    add("--transpose", action="store_true")
    add("--placement", nargs="+", choices=PLACEMENTS, default=["loc"])
    add("--heuristic", nargs="+", default=["energy-aware"])
    add("--fuzzy", nargs="+", type=float, default=[0.0])
    add("--ties", choices=["random", "first"], default="random")
    return parser.parse_args()


def read_trace(path: Path) -> list[Job]:
    jobs = []
    with path.open(newline="") as file:
        for line, row in enumerate(csv.DictReader(file), start=2):
            try:
                application = APPLICATIONS.index(row["application"])
                jobs.append(Job(float(row["release_s"]), application, int(row["processors"])))
            except (KeyError, TypeError, ValueError) as error:
                raise ValueError(f"{path}:{line}: not a job of the paper's mix") from error
    if not jobs or not all(1 <= job.processors <= PROCESSORS for job in jobs):
        raise ValueError(f"{path}: expected jobs of 1 to {PROCESSORS} processors")
    return sorted(jobs, key=lambda job: job.release_s)


def runs(args: argparse.Namespace) -> Iterator[dict[str, object]]:
    """Yield each run's row; elapsed_s covers the simulation alone."""
    matrix = np.loadtxt(args.matrix, ndmin=2) * args.scale
    if matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"{args.matrix}: the matrix is not square")
    traces = [(path.name, read_trace(path)) for path in args.traces]
    for placement, heuristic in itertools.product(args.placement, args.heuristic):
        dc = Datacenter.build(matrix.T if args.transpose else matrix, placement)
        for fuzzy in args.fuzzy if "/" in heuristic else [None]:
            stages = parse_heuristic(heuristic, fuzzy or 0.0)
            for seed, (trace, jobs) in enumerate(traces, start=1):
                ties = random.Random(seed) if args.ties == "random" else None
                began = time.perf_counter()
                metrics = Simulation(dc, stages, ties).run(jobs)
                elapsed_s = time.perf_counter() - began
                yield {
                    "trace": trace,
                    "placement": placement,
                    "heuristic": heuristic,
                    "fuzzy": None if fuzzy is None else f"{fuzzy:g}",
                    **metrics,
                    "elapsed_s": elapsed_s,
                }


def main() -> None:
    try:
        rows = list(runs(parse_arguments()))
    except (OSError, ValueError) as error:
        print(f"simpy_peer: {error}", file=sys.stderr)
        sys.exit(2)
    writer = csv.DictWriter(sys.stdout, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)


if __name__ == "__main__":
    main()
