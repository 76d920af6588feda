"""Python's own types mean what a Python user means by them."""

import datetime

import pandas as pd
import polars as pl
import pytest
from support import SMALL

import heatsweep
from heatsweep._flags import as_flags

ONE_JOB = pd.DataFrame({"release_s": [0], "runtime_s": [60], "processors": [1]})
# It draws exactly 1 kW, so a bill is the sum of price x hours.
KILOWATT = {
    "servers": [{"type": "node", "count": 1, "processors": 1, "base_w": 1000, "busy_w": 0}],
    "room": {"pue": 1},
    "workload": {"trace": ONE_JOB, "horizon_s": pd.Timedelta("3h")},
    "grid": {"seeds": 1},
}


def test_a_duration_takes_its_keys_unit():
    spec = {
        "workload": {"hours": pd.Timedelta("90min"), "mean_work_h": datetime.timedelta(hours=4)},
        "objectives": {"mine": "h + late_h + duration_s"},
        "params": {"h": pd.Timedelta("1min"), "late_h": pd.Timedelta("24h")},
        "slurm": {"time": pd.Timedelta("90min")},
        "grid": {"heuristic": "mine", "power.sleep_after_s": [pd.Timedelta("2min")], "seeds": 1},
    }
    got = heatsweep.run(spec).manifest["spec"]
    assert (got["workload"]["hours"], got["workload"]["mean_work_h"]) == (1.5, 4)
    assert got["params"] == {"h": 60, "late_h": 24}
    assert got["grid"]["power.sleep_after_s"] == [120]
    assert got["slurm"]["time"] == "90:00"
    hour = pd.Timedelta("1h")
    hours = {"grid": {"workload.hours": {"from": hour, "to": 2 * hour, "step": hour}}}
    assert "1, 2" in list(heatsweep.plan(hours).axes["values"])
    with pytest.raises(heatsweep.SpecError, match=r"workload\.max_jobs is no length of time"):
        heatsweep.plan({"workload": {"max_jobs": hour}})


@pytest.mark.parametrize("column", ["runtime_s", "took", "took_ms", "hours"])
def test_a_column_of_durations_keeps_its_length_under_any_name(column):
    jobs = pd.DataFrame({"at": pd.to_timedelta([0, 5], "h"), column: pd.Timedelta("26h"), "n": 1})
    fields = {"release": "at", "runtime": column, "processors": "n"}
    spec = KILOWATT | {"workload": {"trace": jobs, "fields": fields}}
    assert heatsweep.run(spec).runs.mean_response_s[0] == (26 + 47) / 2 * 3600


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2024-01-01", periods=3, freq="h"),
        pd.period_range("2024-01-01", periods=3, freq="h"),
        pd.timedelta_range(0, periods=3, freq="h"),
        pd.timedelta_range(0, periods=3, freq="h", name="since"),
        pd.interval_range(pd.Timestamp("2024-01-01"), periods=3, freq="h"),
        pd.Index([datetime.datetime(2024, 1, 1, hour) for hour in range(3)], dtype=object),
        pd.Index([0, 3600, 7200], name="time_s"),
    ],
)
def test_a_series_with_any_time_index_is_one_signal(index):
    price = pd.Series([0.1, 0.2, 0.4], index)
    unit = {"electricity.price_unit": "EUR/kWh"}
    for key in ("electricity.price", "grid.electricity.price"):
        runs = heatsweep.run(KILOWATT, set=unit | {key: price}).runs
        assert list(runs.electricity_cost) == pytest.approx([0.7])


def test_polars_frames_give_what_those_of_pandas_do():
    expected = heatsweep.run(KILOWATT).runs
    jobs = pl.DataFrame(
        {"release_s": [0], "runtime_s": [datetime.timedelta(minutes=1)], "processors": [1]}
    )
    for frame in (jobs, jobs.lazy(), jobs.to_arrow()):
        runs = heatsweep.run(KILOWATT, set={"workload.trace": frame}).runs
        pd.testing.assert_frame_equal(runs.loc[:, "jobs":], expected.loc[:, "jobs":])
    axes = {"grid.workload.trace": {"a": jobs}, "grid.room.pue": pl.Series([1.1, 1.2])}
    assert heatsweep.plan({"servers": KILOWATT["servers"]}, axes).runs == 20


def test_a_dict_of_several_values_means_them_all():
    grid = {"heuristic": ["uniform", "min-hr"], "placement": ["loc", "gsp1"], "seeds": 2}
    result = heatsweep.run(SMALL | {"grid": grid})
    ranking = result.report(baseline={"heuristic": "min-hr", "placement": "gsp1"}).ranking
    unchanged = ranking[ranking.saving == 0]
    assert unchanged[["heuristic", "placement"]].values.tolist() == [["min-hr", "gsp1"]]
    options = {
        "where": {"placement": ["loc", "gsp1"], "room.transpose": True},
        "limit": {"mean_wait_s": pd.Timedelta("1min"), "pue": "+1%", "utilization": ">=0.5"},
        "sbatch": {"qos": "long", "exclusive": True},
        "time": pd.Timedelta("1h"),
    }
    assert " ".join(as_flags(options)) == (
        "--where=placement=loc --where=placement=gsp1 --where=room.transpose=true "
        "--limit=mean_wait_s<=60.0 --limit=pue<=+1% --limit=utilization>=0.5 "
        "--sbatch=--qos=long --sbatch=--exclusive --time=60:00"
    )
    with pytest.raises(heatsweep.SpecError, match="x takes one value"):
        result.report(x=["heuristic", "placement"])
