import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import SMALL, shell

import heatsweep

SERVERS = pd.DataFrame({"type": ["nœud 🔥"], "count": [3], "processors": [4], "busy_w": [1.25]})
JOBS = pd.DataFrame({"release_s": [0, 10.5], "runtime_s": [100, 50], "processors": [2, 1]})
MATRIX = np.array([[1, 2, 3], [4, 5, 6], [7, 8, 10]]) / 3000


def metrics(spec, **options):
    return heatsweep.run(spec, **options).runs.loc[:, "jobs":]


def test_frames_and_arrays_give_what_their_files_give():
    SERVERS.to_csv("servers.csv", index=False)
    JOBS.to_csv("jobs.csv", index=False)
    np.savetxt("room.txt", MATRIX)
    files = {"servers": "servers.csv", "room.matrix": "room.txt", "workload.trace": "jobs.csv"}
    expected = heatsweep.run(files).runs
    assert expected.computing_energy_kwh[0] == pytest.approx(250 * 1.25 / 3.6e6)
    labelled = pd.DataFrame(MATRIX, index=list("abc"), columns=list("abc"))[list("cab")]
    for key, data in [
        ("servers", SERVERS),
        ("servers", SERVERS.set_index("type")),
        ("servers", SERVERS.to_dict("records")),
        ("room.matrix", MATRIX),
        ("room.matrix", np.asfortranarray(MATRIX)),
        ("room.matrix", pd.DataFrame(MATRIX)),
        ("room.matrix", labelled),
        ("workload.trace", JOBS.set_axis([7, 3])),
        ("workload.trace", JOBS.to_records(index=False)),
        ("workload.trace", JOBS.assign(runtime_s=pd.to_timedelta(JOBS.runtime_s, unit="s"))),
    ]:
        for got in (metrics(files | {key: data}), metrics(files, set={key: data})):
            pd.testing.assert_frame_equal(got, expected.loc[:, "jobs":], check_exact=True)
    bare = files | {"workload.trace": JOBS.to_numpy(), "workload.columns": JOBS.columns}
    pd.testing.assert_frame_equal(metrics(bare), expected.loc[:, "jobs":], check_exact=True)


def test_an_array_of_servers_by_slot_is_a_placement():
    backwards = np.arange(50)[::-1]
    placed = heatsweep.run(SMALL, set={"grid.placement": ["loc", backwards]}).placements
    assert list(placed.server_type[50:]) == list(placed.server_type[:50])[::-1]


def test_a_series_over_time_is_a_signal():
    hours = pd.date_range("2024-03-31", periods=48, freq="h", tz="Europe/Berlin")
    carbon = pd.Series(np.where(np.arange(48) < 24, 100.0, 400.0), hours)
    spec = {"electricity.carbon": carbon, "grid.electricity.start": hours[[0, 24]]}
    runs = heatsweep.run(SMALL | spec).runs
    grams_a_kwh = 1000 * runs.carbon_kg / runs.facility_energy_kwh
    assert list(grams_a_kwh) == pytest.approx([100, 100, 400, 400])


def test_frames_on_an_axis_take_their_names():
    traces = {"both": JOBS, "first": JOBS[:1]}
    summary = heatsweep.run({"grid": {"workload.trace": traces}}).summary
    assert summary.set_index("workload.trace").jobs_mean.to_dict() == {
        "both.csv": 2,
        "first.csv": 1,
    }


def test_frames_of_servers_on_an_axis():
    hungry = SERVERS.assign(busy_w=2.5)
    for axis in (
        {"lean": SERVERS, "hungry": hungry},
        [{"name": "lean", "servers": SERVERS}, {"name": "hungry", "servers": hungry}],
    ):
        summary = heatsweep.run({"workload.trace": JOBS, "grid.servers": axis}).summary
        assert list(summary.computing_energy_kwh_mean * 3.6e6) == pytest.approx([312.5, 625])


def test_a_trace_with_dates_and_names_of_its_own():
    submitted = pd.to_datetime(["2024-03-01 12:00:00", "2024-03-01 12:00:10.5"], format="ISO8601")
    log = pd.DataFrame({"took": pd.to_timedelta([100, 50], unit="s"), "cpus": [2, 1]}, submitted)
    fields = {"release": "time", "runtime": "took", "processors": "cpus"}
    got = metrics({"workload": {"trace": log, "fields": fields}})
    pd.testing.assert_frame_equal(got, metrics({"workload.trace": JOBS}), check_exact=True)


def test_no_temporary_path_reaches_the_tables():
    spec = {"grid": {"workload": {"trace": [JOBS, JOBS[:1]]}}}
    assert heatsweep.run(spec).manifest["tables"] == heatsweep.run(spec).manifest["tables"]


def test_a_kept_folder_can_repeat_its_sweep_without_python(scratch):
    result = heatsweep.run(
        {"servers": SERVERS, "room.matrix": MATRIX}, "kept", set={"workload.trace": JOBS}
    )
    assert not list(scratch.iterdir())
    Path("kept").rename("first")
    shutil.copytree("first/inputs", "kept/inputs")
    assert "Simulated 10 runs" in shell(result.manifest["command"]).stderr
    assert heatsweep.open("kept").manifest["tables"] == result.manifest["tables"]


@pytest.mark.parametrize(
    ("key", "axis", "expected"),
    [
        ("load", np.arange(0.1, 0.35, 0.1), [0.1, 0.2, 0.3]),
        ("load", np.linspace(0.1, 0.7, 7), [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]),
        ("load", np.linspace(1 / 3, 2 / 3, 2), [1 / 3, 2 / 3]),
        ("load", np.array([0.1, 0.2], dtype=np.float32), [0.1, 0.2]),
        ("load", np.float32(0.1), [0.1]),
        ("load", np.array(0.3), [0.3]),
        ("load", pd.Series([0.4, 0.2]), [0.4, 0.2]),
        ("load", {0.4, 0.2}, [0.2, 0.4]),
        ("load", (n / 10 for n in (1, 2)), [0.1, 0.2]),
        ("heuristic", np.array(["min-hr", "uniform"]), ["min-hr", "uniform"]),
        ("room.transpose", np.array([True, False]), [True, False]),
        ("room.redline_c", range(26, 21, -2), [26, 24, 22]),
        ("room.cop.b", np.array([1e-20, 0.001, 0.003]), [1e-20, 0.001, 0.003]),
        ("seeds", np.int64(3), [1, 2, 3]),
        ("seeds", range(3), [0, 1, 2]),
        ("seeds", np.array([2**53 - 1]), [2**53 - 1]),
    ],
)
def test_axes(key, axis, expected):
    runs = heatsweep.run({"workload.hours": 1, "grid": {"seeds": 1, key: axis}}).runs
    assert list(runs["seed" if key == "seeds" else key]) == expected


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ({"workload.tarce": JOBS}, r"workload\.tarce takes no frame.*workload\.trace"),
        ({"workload.trace": JOBS.assign(runtime_s=["1", "x"])}, r"\.csv:3.*runtime_s"),
        ({"grid.load": float("nan")}, "finite"),
        ({"grid.seeds": range(0)}, "empty"),
        ({"grid.heuristic": min}, "formula"),
        ({"grid.workload.trace": {"../a": JOBS}}, "may not hold"),
        ({"room.matrix": np.array([["a"]])}, r"room\.matrix"),
    ],
)
def test_wrong_values(spec, message):
    with pytest.raises(heatsweep.SpecError, match=message):
        heatsweep.run(spec, "kept")
    assert not Path("kept").exists()
