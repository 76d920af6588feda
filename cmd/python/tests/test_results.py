import gc
import html
import io
import json
import re
from pathlib import Path

import pandas as pd
import pytest
from support import CHECKOUT, SMALL, shell

import heatsweep
from heatsweep._wording import in_python, page_in_python


def test_a_dict_gives_the_rows_of_the_same_spec_in_a_file():
    spec = {"workload.hours": 1, "grid": {"load": [0.2, 0.8], "seeds": 3}}
    Path("spec.json").write_text(json.dumps(spec))
    exported = shell("heatsweep run spec.json --out o >&2 && heatsweep export o").stdout
    expected = pd.read_csv(io.BytesIO(exported.encode()), engine="pyarrow")
    for result in (heatsweep.run(spec), heatsweep.run(Path("spec.json")), heatsweep.open("o")):
        pd.testing.assert_frame_equal(result.runs, expected, check_dtype=False, check_exact=True)
        assert list(result.summary["count"]) == [3, 3]
        assert len(result.placements) == 50


def test_set_overrides_the_spec():
    result = heatsweep.run(SMALL, set={"grid.load": [0.1, 0.2], "room.transpose": True})
    assert list(result.summary.load) == [0.1, 0.2]
    assert result.manifest["spec"]["room"]["transpose"] is True


def test_jobs_and_timeline_of_a_run():
    result = heatsweep.run(SMALL | {"output": {"jobs": True, "timeline": True}})
    run = result.runs.iloc[1]
    jobs = result.jobs(run.run_id)
    assert jobs.job.nunique() == run.jobs
    assert (jobs.end_s - jobs.release_s).mean() == pytest.approx(run.mean_response_s)
    assert result.timeline(run.run_id[:10]).time_s.iloc[-1] == run.makespan_s
    with pytest.raises(KeyError):
        result.jobs("../runs")
    with pytest.raises(heatsweep.FolderError, match=r"output\.jobs"):
        heatsweep.run(SMALL).jobs(run.run_id)


def test_a_result_keeps_its_rows_when_another_sweep_takes_its_folder():
    first = heatsweep.run(SMALL, "kept")
    second = heatsweep.run(SMALL, "kept", set={"grid.seeds": 5})
    assert (len(first.runs), len(second.runs)) == (2, 5)
    assert any("Simulated 3 runs and reused 2" in note for note in second.notes)
    with pytest.raises(heatsweep.FolderError, match="another sweep"):
        first.report()


def test_a_damaged_or_missing_folder_is_refused():
    result = heatsweep.run(SMALL, "kept")
    Path("kept/runs.parquet").write_bytes(Path("kept/summary.parquet").read_bytes())
    with pytest.raises(heatsweep.FolderError, match=r"runs\.parquet"):
        _ = result.runs
    with pytest.raises(heatsweep.FolderError, match="not a result folder"):
        heatsweep.open("nothing")


def test_a_changed_table_of_jobs_is_refused():
    result = heatsweep.run(SMALL, set={"output.jobs": True})
    first, second = (result.path / f"jobs/{run_id}.parquet" for run_id in result.runs.run_id)
    first.write_bytes(second.read_bytes())
    with pytest.raises(heatsweep.FolderError, match="has changed"):
        result.jobs(first.stem)


def test_folders_of_earlier_formats_open():
    manifests = list((CHECKOUT / "cmd/heatsweep/testdata/formats").glob("*/result/manifest.json"))
    assert manifests
    for manifest in manifests:
        result = heatsweep.open(manifest.parent)
        run = result.runs.iloc[0]
        assert result.jobs(run.run_id).job.nunique() == run.jobs


def test_a_wrong_spec_raises_the_commands_message(scratch):
    message = shell("""echo '{"grid": {"laod": 1}}' | heatsweep run -""").stderr
    with pytest.raises(heatsweep.SpecError) as raised:
        heatsweep.run({"grid": {"laod": 1}})
    assert f"heatsweep: <stdin>:1: {raised.value}\n" == message
    assert not list(scratch.iterdir())
    with pytest.raises(heatsweep.SpecError, match="workers"):
        heatsweep.run(SMALL, workers=0)


@pytest.mark.parametrize("key", ["room.scale", "workload.max_jobs"])
def test_warnings_point_at_the_caller(key):
    with pytest.warns(heatsweep.SweepWarning) as caught:
        heatsweep.run(SMALL, set={key: 30})
    assert {warning.filename for warning in caught} == {__file__}


def test_a_report_shows_inline_and_outlives_its_result():
    report = heatsweep.run(SMALL, set={"grid.load": [0.2, 0.4]}).report(metric=["pue"], x="load")
    gc.collect()
    assert report.path.read_text() == report.html
    inline = re.fullmatch(r'<iframe [^>]*srcdoc="([^"]*)"></iframe>', report._repr_html_())
    shown = html.unescape(inline[1]).replace('<base href="about:srcdoc">', "")
    assert shown == page_in_python(report.html)
    with pytest.raises(heatsweep.SpecError, match="colour"):
        heatsweep.run(SMALL).report(x="colour")


def test_the_advice_on_memory_can_be_followed():
    with pytest.raises(heatsweep.SpecError, match=r"raise the limit with memory=\.\.\."):
        heatsweep.run(SMALL, memory="1M")
    assert len(heatsweep.run(SMALL, memory="1G").runs) == 2


def test_a_command_that_no_call_can_say_stays_as_it_is():
    for message in (
        "repeat `heatsweep run --resume --out o`",
        "To go on, run: heatsweep submit --resume --out o --wait",
    ):
        assert in_python(message) == message
    resumed = in_python("repeat `heatsweep submit --resume --out o`")
    assert resumed == "repeat `heatsweep.Submission('o').resume()`"


def test_plan():
    plan = heatsweep.plan({"grid": {"load": [0.1, 0.2, 0.3]}})
    assert (plan.runs, plan.servers) == (30, 50)
    assert plan.axes.set_index("name").loc["load", "count"] == 3


def test_paper_judges_its_claims():
    result = heatsweep.paper(figures=[3])
    assert result.claims.set_index("claim").verdict[3] == "reproduced"
    assert result.report().path.name == "report.html"
    assert result.report(x="load").path.name == "sweep.html"


def test_a_placement_goes_back_into_a_spec():
    spec = SMALL | {"room": {"rows": 2, "racks": 6, "height": 5}}
    best = heatsweep.place(spec, set={"grid.placement": "gsp1"})
    assert best.lower_bound_c <= best.max_rise_c < best.before["max_rise_c"]
    runs = heatsweep.run(spec, set={"grid.placement": ["gsp1", best.assignment]}).runs
    assert runs.placement.nunique() == 2
    assert list(runs.cooling_energy_kwh[:2]) == list(runs.cooling_energy_kwh[2:])
    moved = heatsweep.place(spec, current=pd.DataFrame(best.before["assignment"]), max_moves=2)
    assert len(moved.moves) == 2
    types = pd.DataFrame(best.before["assignment"]).server_type
    assert heatsweep.place(spec, current=types, max_moves=2).max_rise_c == moved.max_rise_c
    assert moved.moves.saved_c.sum() == pytest.approx(best.before["max_rise_c"] - moved.max_rise_c)
