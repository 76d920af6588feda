import gc
import multiprocessing
import os
import re
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pandas as pd
import pytest
from support import SMALL

import heatsweep


def trial(number):
    """Sweep a trace of this many jobs."""
    jobs = pd.DataFrame({"release_s": range(0, 60 * number, 60), "runtime_s": 600, "processors": 1})
    return heatsweep.run({"workload.trace": jobs, "grid.seeds": [number]})


processes = partial(ProcessPoolExecutor, mp_context=multiprocessing.get_context("spawn"))


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, processes], ids=["threads", "processes"])
def test_twenty_trials_in_four_workers_each_get_their_own_rows(pool, scratch):
    numbers = range(1, 21)
    with pool(4) as workers:
        results = list(workers.map(trial, numbers))
    rows = [result.runs[["seed", "jobs"]].to_numpy().tolist() for result in results]
    assert rows == [[[number, number]] for number in numbers]
    assert len(list(scratch.iterdir())) == 20
    del results
    gc.collect()
    assert not list(scratch.iterdir())


def test_a_private_folder_outlasts_a_fork_but_not_its_process(scratch):
    script = f"""
import os, sys, heatsweep
result = heatsweep.run({SMALL})
if os.fork() == 0:
    sys.exit()
os.wait()
print(len(result.runs))"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "2\n"
    assert not list(scratch.iterdir())


# It has far more runs than can end. The second call is stopped as soon as it reports its share.
INTERRUPTED = """
import os, signal, sys, heatsweep
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.alarm(120)
for _ in range(2):
    try:
        heatsweep.run({"grid.seeds": 10_000_000}, out=sys.argv[1] or None, workers=1)
    except KeyboardInterrupt:
        try:
            os.wait()
        except ChildProcessError:
            print("stopped, with no child", file=sys.stderr)
"""


@pytest.mark.parametrize(("out", "send"), [("", os.killpg), ("kept", os.kill)])
def test_an_interruption_stops_the_program_and_keeps_what_is_done(out, send, scratch):
    command = [sys.executable, "-c", INTERRUPTED, out]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, process_group=0) as python:

        def read_until(pattern):
            return next(match for line in python.stderr if (match := re.search(pattern, line)))

        try:
            bars = []
            for _ in range(2):
                # On a busy machine the bar may appear before any run is done.
                bars.append([int(n) for n in read_until(r"([1-9]\d*) of (\d+) runs").groups()])
                send(python.pid, signal.SIGINT)
                read_until("stopped, with no child")
            assert python.wait() == 0
        finally:
            if python.poll() is None:
                os.killpg(python.pid, signal.SIGKILL)
    (done, total), (_, left) = bars
    assert total == 10_000_000
    assert left <= total - done < total
    assert not list(scratch.iterdir())
