"""The examples of the manual, and the tutorial."""

import os
import subprocess
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from support import CHECKOUT, code_blocks, shell

TUTORIAL = CHECKOUT / "experiments/notebooks/tutorial.ipynb"
WIDGET = "application/vnd.jupyter.widget-view+json"


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_python_examples(page):
    names = {}
    for example in code_blocks(page, "python"):
        exec(example, names)
    assert "heatsweep" in names


def test_r_example():
    (example,) = code_blocks("docs/python.md", "r")
    if subprocess.run(["Rscript", "-e", "library(nanoparquet)"], capture_output=True).returncode:
        # Debian has no Parquet reader for R.
        reading = 'nanoparquet::read_parquet(file.path(out, "runs.parquet"))'
        assert reading in example
        example = example.replace(reading, 'read.csv(pipe(paste("heatsweep export", out)))')
    Path("example.R").write_text(example)
    ended = shell("Rscript example.R")
    assert ended.returncode == 0, ended.stderr
    assert 0 < float(ended.stdout.split()[-1]) < 1
    assert Path("Rplots.pdf").is_file()


def pictures(notebook):
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    return sum("image/png" in output.get("data", {}) for output in outputs)


def test_the_tutorial_gives_the_outputs_that_it_was_saved_with():
    saved, again = (nbformat.read(TUTORIAL, as_version=4) for _ in range(2))
    options = {"record_timing": False, "store_widget_state": False, "coalesce_streams": True}
    NotebookClient(again, timeout=600, **options).execute()
    for cell in again.cells:
        if "outputs" in cell:  # whether a progress bar appears depends on the machine's speed
            cell.outputs = [out for out in cell.outputs if WIDGET not in out.get("data", {})]
    if os.environ.get("UPDATE_TUTORIAL"):
        nbformat.write(again, TUTORIAL)
        pytest.skip("the tutorial was saved with new outputs")

    def texts(notebook):
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        return [output.get("text") or output["data"]["text/plain"] for output in outputs]

    assert texts(again) == texts(saved), "to save the new ones, set UPDATE_TUTORIAL=1"
    assert pictures(again) == pictures(saved) == 2
