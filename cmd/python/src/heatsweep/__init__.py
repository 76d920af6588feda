"""Sweeps of energy- and thermal-aware datacenter scheduling experiments.

Each function calls the heatsweep program, which comes with this package, and gives its
results as pandas frames.

    import heatsweep

    result = heatsweep.run({"grid": {"load": [0.2, 0.8], "heuristic": ["min-hr", "perf-aware"]}})
    result.summary
"""

from heatsweep._errors import Error, FolderError, SpecError, SweepWarning
from heatsweep._outlines import Calibration, Placement, Plan, calibrate, place, plan
from heatsweep._program import installed_version
from heatsweep._report import Report
from heatsweep._result import Result, open
from heatsweep._run import paper, run
from heatsweep._slurm import Submission, submit

__version__ = installed_version()

__all__ = [
    "Calibration",
    "Error",
    "FolderError",
    "Placement",
    "Plan",
    "Report",
    "Result",
    "SpecError",
    "Submission",
    "SweepWarning",
    "calibrate",
    "open",
    "paper",
    "place",
    "plan",
    "run",
    "submit",
]
