import heatsweep


def test_given_and_compare_move_an_axis():
    grid = {"heuristic": ["uniform", "min-hr"], "power.alpha": [1, 3], "seeds": 2}
    result = heatsweep.run(
        {"workload": {"hours": 0.2, "horizon_s": 20000}, "power": {"frequency": 0.8}, "grid": grid}
    )
    assert "At power.alpha 3:" in result.report(metric="pue").findings
    moved = result.report(metric="pue", given="heuristic", compare=["power.alpha"]).findings
    assert "At min-hr:" in moved
    assert "At power.alpha" not in moved
