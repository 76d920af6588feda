"""Load a jobs CSV with evalys, draw it, and print what evalys made of it.

Usage: draw_with_evalys.py JOBS PICTURE

It prints the jobs, the boxes of the Gantt chart and the busy processor-seconds,
and fails if two jobs have a processor at the same time.
"""

import itertools
import sys

import matplotlib.pyplot as plt
from evalys.jobset import JobSet  # type: ignore[import-untyped]


def main() -> None:
    plt.switch_backend("Agg")
    jobs = JobSet.from_csv(sys.argv[1])
    for one, other in itertools.combinations(jobs.df.itertuples(), 2):
        at_once = one.starting_time < other.finish_time and other.starting_time < one.finish_time
        if at_once and one.allocated_resources & other.allocated_resources:
            sys.exit(f"the jobs {one.jobID} and {other.jobID} share a processor")
    if (jobs.df.proc_alloc != jobs.df.requested_number_of_resources).any():
        sys.exit("a job does not have the processors that it asked for")
    jobs.gantt()
    boxes = len(plt.gca().patches)
    jobs.plot(with_details=True)
    plt.savefig(sys.argv[2])
    print(len(jobs.df), boxes, (jobs.df.proc_alloc * jobs.df.execution_time).sum())


if __name__ == "__main__":
    main()
