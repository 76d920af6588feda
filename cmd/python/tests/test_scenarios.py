"""Scenarios, from dicts and from frames."""

import numpy as np
import pandas as pd
import pytest
from support import SMALL

import heatsweep

JOBS = pd.DataFrame({"release_s": np.arange(20) * 60, "runtime_s": 600, "processors": 4})
LONG_LOG = pd.DataFrame({"release_s": np.arange(5000) * 60, "runtime_s": 600, "processors": 4})


def test_scenarios_keep_their_order_and_may_hold_frames():
    carbon = pd.Series([50.0, 60.0], pd.date_range("2024-01-01", periods=2, freq="D"))
    scenarios = {
        "site": {"fr.1": {"electricity": {"carbon": carbon}}, "de": {"electricity.carbon": 400}},
        "work": {
            "wide": {"workload.trace": JOBS.assign(processors=8), "room.redline_c": range(22, 24)},
            "drawn": {"power.sleep_after_s": pd.Timedelta(minutes=10)},
        },
    }
    summary = heatsweep.run({**SMALL, "scenarios": scenarios}).summary
    assert list(summary["site"]) == ["fr.1"] * 3 + ["de"] * 3
    assert list(summary["work"]) == ["wide", "wide", "drawn"] * 2
    assert list(summary["room.redline_c"]) == [22, 23, 25] * 2
    assert list(summary["workload.trace"].isna()) == [False, False, True] * 2


def test_a_frame_has_the_runs_of_one_call_for_each_row():
    design = pd.DataFrame(
        {
            "load": [np.nan, 0.1 + 0.2, 1 / 3],
            "heuristic": [None, "min-hr", None],
            "power.sleep_after_s": pd.to_timedelta([None, "10min", "1h"]),
            "placement": [None, ["loc", "gsp1"], None],
            "server.count": [np.nan, 2, 3],
        },
        index=[7, 3, 5],
    )
    runs = heatsweep.run({**SMALL, "scenarios": {"point": design}}).runs
    assert list(runs["point"]) == [0, 0, 1, 1, 1, 1, 2, 2]
    apart = [
        heatsweep.run(SMALL, set={f"grid.{key}": value for key, value in row.dropna().items()}).runs
        for _, row in design.iterrows()
    ]
    for column in "run_id", "facility_energy_kwh":
        assert list(runs[column]) == list(pd.concat(apart)[column])
    records = heatsweep.run(SMALL, set={"scenarios.point": design.to_dict("records")}).runs
    pd.testing.assert_frame_equal(records, runs)


@pytest.mark.parametrize(
    "design",
    [
        pd.DataFrame({"name": ["b", "a"], "load": [0.2, 0.4]}),
        pd.DataFrame({"load": [0.2, 0.4]}, index=["b", "a"]),
        pd.DataFrame({"name": ["b", "a"], "load": [0.2, 0.4]}).set_index("load"),
        pd.DataFrame({"name": ["b", "a"], "load": [0.2, 0.4], "workload.trace": [LONG_LOG, None]}),
    ],
)
def test_a_frames_rows_may_have_names(design):
    summary = heatsweep.run(SMALL, set={"scenarios.setup": design}).summary
    assert summary[["setup", "load"]].values.tolist() == [["b", 0.2], ["a", 0.4]]


def test_an_array_needs_the_names_of_its_columns():
    with pytest.raises(heatsweep.SpecError, match="DataFrame"):
        heatsweep.plan({"scenarios": {"point": np.ones((3, 2))}})
