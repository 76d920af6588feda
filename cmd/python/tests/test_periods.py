"""The table of periods."""

import pandas as pd
import pytest

import heatsweep


def test_periods_join_the_runs():
    jobs = pd.DataFrame({"release_s": range(0, 23 * 86400, 43200), "runtime_s": 900})
    spec = {"workload": {"trace": jobs.assign(processors=2)}, "grid": {"seeds": 2}}
    result = heatsweep.run(spec)
    joined = result.periods.merge(result.runs[["run_id", "seed"]], on="run_id")
    assert joined.groupby("seed")["period"].apply(list).to_dict() == {1: [0, 1, 2], 2: [0, 1, 2]}
    assert set(joined["jobs"]) == {14}


def test_a_sweep_without_periods_says_how_to_get_them():
    with pytest.raises(heatsweep.FolderError, match=r"meter\.period_s"):
        _ = heatsweep.run({"grid": {"seeds": 1}}).periods
