"""What a notebook needs of a result: frames that give right means, and advice that it can run."""

import io

import numpy as np
import pandas as pd
import pytest
from support import SMALL, shell

import heatsweep

# The wide job takes all four servers, and waits 100 s for the narrow one.
WIDE = {
    "servers": [{"type": "node", "count": 4, "processors": 1, "busy_w": 10}],
    "workload": {
        "trace": pd.DataFrame({"release_s": [0, 0], "runtime_s": 100, "processors": [1, 4]})
    },
    "grid": {
        "scheduler.queue": ["fcfs", "easy"],
        "power.sleep_after_s": ["never", 600],
        "seeds": 2,
    },
    "output": {"jobs": True},
}


def test_a_run_is_picked_by_its_axes_and_a_job_has_one_row():
    result = heatsweep.run(WIDE, out="out")
    run = result.runs.query("`scheduler.queue` == 'easy' and seed == 2").iloc[-1]
    pieces = result.jobs(queue="easy", sleep_after_s=pd.Timedelta("10min"), seed=2)
    assert (len(pieces), set(pieces.run_id)) == (5, {run.run_id})

    axes = {"scheduler.queue": "easy", "power.sleep_after_s": 600, "seed": 2}
    jobs = result.jobs(axes, per_job=True)
    columns = ["processors", "servers", "power_w", "wait_s"]
    assert jobs[columns].values.tolist() == [[1, 1, 10, 0], [4, 4, 40, 100]]
    assert jobs.wait_s.mean() == run.mean_wait_s
    where = " ".join(f"--where {axis}={value}" for axis, value in axes.items())
    exported = shell(f"heatsweep export out --table jobs --per-job {where}").stdout
    read = pd.read_csv(io.StringIO(exported), dtype=dict(jobs.dtypes))
    pd.testing.assert_frame_equal(read, jobs)

    for picks, message in [
        ({"queue": "easy"}, "4 runs match; choose one by seed, power.sleep_after_s"),
        ({"queue": "sjf"}, "there are fcfs, easy"),
        ({"colour": 1}, "names 0 of the axes"),
    ]:
        with pytest.raises(KeyError, match=message):
            result.jobs(**picks)


def test_an_unfinished_sweep_opens_on_request():
    spec = "--set workload.hours=1 --set output.jobs=true --set grid.heuristic=uniform,min-hr"
    shell(f"heatsweep run {spec} --shard 0/2 --out out")
    with pytest.raises(heatsweep.FolderError, match=r"heatsweep\.open\(path, partial=True\)"):
        heatsweep.open("out")
    with pytest.warns(heatsweep.SweepWarning, match="only 10 of its 20 runs"):
        some = heatsweep.open("out", partial=True)
    assert some.partial
    assert "10 of 20 runs" in repr(some)
    assert some.report().ranking.partial.all()

    shell(f"heatsweep run {spec} --out out")
    whole = heatsweep.open("out", partial=True)
    assert not whole.partial
    done = whole.runs[whole.runs.run_id.isin(some.runs.run_id)]
    pd.testing.assert_frame_equal(some.runs, done.reset_index(drop=True))
    pd.testing.assert_frame_equal(some.jobs(done.run_id.iloc[0]), whole.jobs(done.run_id.iloc[0]))


def test_each_report_keeps_its_own_ranking():
    result = heatsweep.run(SMALL, set={"grid.heuristic": ["energy-aware", "perf-aware"]})
    by_energy = result.report(minimize="total_energy_kwh")
    by_time = result.report(minimize="mean_response_s")
    leaders = [r.ranking.sort_values("rank").heuristic.iloc[0] for r in (by_energy, by_time)]
    assert leaders == ["energy-aware", "perf-aware"]


def test_errors_name_no_place_that_the_caller_does_not_know():
    with pytest.raises(heatsweep.SpecError, match=r"^grid\.load: "):
        heatsweep.plan({"grid": {"load": "high"}})
    with pytest.raises(heatsweep.SpecError, match=r"^grid\.load: "):
        heatsweep.plan(set={"grid.load": "high"})
    with pytest.raises(heatsweep.SpecError, match=r"^workload\.trace: trace-\w+\.csv:2: "):
        heatsweep.plan({"workload": {"trace": WIDE["workload"]["trace"].assign(runtime_s="x")}})
    with pytest.raises(heatsweep.SpecError, match=r"^x: the sweep has no axis"):
        heatsweep.run(SMALL).report(x="colour")


@pytest.mark.parametrize("out", [None, "my results"])
def test_the_advice_of_the_findings_runs_as_python(out):
    spec = {"grid": {"heuristic": ["uniform", "min-hr", "energy-aware"], "seeds": 3}}
    first = heatsweep.run(spec, out=out, set={"workload.hours": 1, "room.matrix": np.eye(50) / 500})
    report = first.report(limit="mean_response_s<=+500%")
    assert "--" not in report.findings
    assert "heatsweep run" not in report._repr_html_()

    names = {"heatsweep": heatsweep, "spec": spec}
    *_, make, show = (line.strip() for line in report.findings.splitlines() if line[:2] == "  ")
    exec(make, names)
    assert names["result"].runs.seed.min() == 4
    assert "+500%" in eval(show, names).findings
