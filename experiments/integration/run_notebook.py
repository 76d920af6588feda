"""Execute a notebook, and print how many pictures it drew.

Usage: run_notebook.py NOTEBOOK [CODE]

CODE runs as a last cell, and can look at the notebook's variables.
"""

import json
import sys
from pathlib import Path

from nbclient import NotebookClient
from nbformat import NotebookNode, from_dict, validate


def main() -> None:
    path, *last_cells = sys.argv[1:]
    source = json.loads(Path(path).read_text(encoding="utf-8"))
    validate(source)
    if any(cell.get("outputs") for cell in source["cells"]):
        sys.exit(f"{path} was saved with its outputs")
    for code in last_cells:
        source["cells"].append({**source["cells"][-1], "id": "last", "source": code})
    for cell in source["cells"]:
        cell["source"] = "".join(cell["source"])
    notebook: NotebookNode = from_dict(source)  # type: ignore[no-untyped-call]
    NotebookClient(notebook, timeout=300).execute()
    outputs = [out for cell in notebook.cells for out in cell.get("outputs", [])]
    print(sum("image/png" in out.get("data", {}) for out in outputs))


if __name__ == "__main__":
    main()
