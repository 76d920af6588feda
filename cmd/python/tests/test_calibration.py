import numpy as np
import pandas as pd
import pytest

import heatsweep

HOURS = pd.date_range("2025-03-03", periods=24 * 7, freq="h", tz="Europe/Berlin")
BUSY = np.random.default_rng(1).integers(1, 33, len(HOURS))
SPEC = {
    "servers": [{"type": "node", "count": 4, "processors": 8, "base_w": 200, "busy_w": 9}],
    "workload": {
        "trace": pd.DataFrame({"at": HOURS, "began": HOURS, "took": 3600, "cpus": BUSY}),
        "fields": {"release": "at", "start": "began", "runtime": "took", "processors": "cpus"},
    },
    "grid": {"seeds": 1},
}
KILOWATTS = pd.Series((4 * 100 + 5 * BUSY) / 1000, HOURS)


def test_a_series_gives_watts_that_a_sweep_can_use(tmp_path):
    found = heatsweep.calibrate(SPEC, power=KILOWATTS, power_unit="kW", picture=tmp_path / "p.svg")
    assert found.servers[["type", "base_w", "busy_w"]].values.tolist() == [["node", 100, 5]]
    assert found.energy_error == pytest.approx(0, abs=1e-9)
    assert found.recorded["utilization"] == pytest.approx(BUSY[:-1].mean() / 32)
    assert np.allclose(found.hours.measured_w, found.hours.fitted_w)
    assert "Measured" in (tmp_path / "p.svg").read_text()

    fitted = heatsweep.run(SPEC | {"servers": found.fitted_servers}).runs
    ranged = heatsweep.run(SPEC | {"scenarios": found.scenarios}).runs
    assert ranged.watts.tolist() == ["fitted", "low", "high"]
    assert ranged.facility_energy_kwh[0] == fitted.facility_energy_kwh[0]


def test_a_short_record_gives_no_figures():
    found = heatsweep.calibrate(SPEC, power=KILOWATTS[:30].rename("power (kW)"))
    assert found.servers.empty
    assert (found.energy_error, found.fitted_servers) == (None, None)
    assert "too short" in found.declined


def test_an_error_names_no_temporary_folder():
    with pytest.raises(heatsweep.SpecError, match=r"^power\.csv"):
        heatsweep.calibrate(SPEC, power=KILOWATTS.rename("power (kVA)"))
