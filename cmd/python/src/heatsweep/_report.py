"""A report, and how a notebook shows it."""

import html
import io
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import pandas as pd

from heatsweep._errors import FolderError
from heatsweep._program import StrPath
from heatsweep._wording import page_in_python


@dataclass(frozen=True)
class Report:
    """A sweep's report. As the value of a notebook's cell, it shows inline."""

    path: Path
    """The page. figures/ and the report's CSV files are beside it."""
    findings: str
    """What the command prints, with its advice in Python."""
    html: str = field(repr=False)
    """The page, which needs no other file."""
    _keeps_folder: object = field(default=None, repr=False, compare=False)
    _ranking_csv: bytes | None = field(default=None, repr=False, compare=False)

    @cached_property
    def ranking(self) -> pd.DataFrame:
        """A row for each grid point, with its rank and its saving: this report's ranking.csv."""
        if self._ranking_csv is None:
            raise FolderError("the paper's report ranks nothing; give report() any option")
        file = io.BytesIO(self._ranking_csv)
        # Before 3.1, pandas reads floats exactly only on request; later ones warn if asked.
        version = tuple(int(part) for part in pd.__version__.split(".")[:2])
        return pd.read_csv(
            file,
            keep_default_na=False,
            na_values=[""],
            float_precision="round_trip" if version < (3, 1) else None,
        )

    def save(self, path: StrPath) -> None:
        """Write the page to a file."""
        Path(path).expanduser().write_text(self.html, encoding="utf-8")

    def __repr__(self) -> str:
        return self.findings or f"<heatsweep.Report {self.path}>"

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and scripts apart from the notebook's. A page in srcdoc
        # would resolve its #links against the notebook's address.
        page = page_in_python(self.html).replace("<head>", '<head><base href="about:srcdoc">', 1)
        return (
            '<iframe title="heatsweep report" sandbox="allow-scripts"'
            ' style="width: 100%; height: 700px; border: 1px solid #ccc; resize: vertical"'
            f' srcdoc="{html.escape(page)}"></iframe>'
        )
