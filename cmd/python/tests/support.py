"""What several test files use."""

import os
import re
import subprocess
from pathlib import Path

from heatsweep._program import find_program

CHECKOUT = Path(__file__).resolve().parents[3]
SMALL = {"workload": {"hours": 1}, "grid": {"seeds": 2}}


def shell(line):
    """Run a line of shell in which heatsweep is on the PATH."""
    path = f"{Path(find_program()).parent}:{os.environ['PATH']}"
    environment = os.environ | {"PATH": path}
    return subprocess.run(line, shell=True, env=environment, capture_output=True, text=True)


def code_blocks(page, language):
    """Return the examples of a page of the manual."""
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", (CHECKOUT / page).read_text())
