"""Time heatsweep.run for ten of the paper's runs, with reading their table.

Usage: bench.py [CALLS]

It fails if the median is over the target.
"""

import statistics
import sys
import time

import heatsweep

TARGET_MS = 50


def call_ms(first_seed: int) -> float:
    start = time.perf_counter()
    runs = heatsweep.run({"grid": {"seeds": range(first_seed, first_seed + 10)}}).runs
    elapsed_ms = 1000 * (time.perf_counter() - start)
    assert len(runs) == 10
    return elapsed_ms


def main(calls: str = "200") -> None:
    first_ms = call_ms(0)
    times_ms = [call_ms(10 * (1 + call)) for call in range(int(calls))]
    median_ms, slow_ms = statistics.median(times_ms), statistics.quantiles(times_ms, n=20)[-1]
    print(f"median {median_ms:.1f} ms, 95th percentile {slow_ms:.1f} ms, first {first_ms:.1f} ms")
    if median_ms > TARGET_MS:
        sys.exit(f"the target is {TARGET_MS} ms")


if __name__ == "__main__":
    main(*sys.argv[1:])
