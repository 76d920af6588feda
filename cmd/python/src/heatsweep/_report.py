"""A report, and how a notebook shows it."""

import html
from dataclasses import dataclass, field
from pathlib import Path

from heatsweep._program import StrPath


@dataclass(frozen=True)
class Report:
    """A sweep's report. As the value of a notebook's cell, it shows inline."""

    path: Path
    """The page. figures/ and the report's CSV files are beside it."""
    findings: str
    """What the command prints."""
    html: str = field(repr=False)
    """The page, which needs no other file."""
    _keeps_folder: object = field(default=None, repr=False, compare=False)

    def save(self, path: StrPath) -> None:
        """Write the page to a file."""
        Path(path).expanduser().write_text(self.html, encoding="utf-8")

    def __repr__(self) -> str:
        return self.findings or f"<heatsweep.Report {self.path}>"

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and scripts apart from the notebook's. A page in srcdoc
        # would resolve its #links against the notebook's address.
        page = self.html.replace("<head>", '<head><base href="about:srcdoc">', 1)
        return (
            '<iframe title="heatsweep report" sandbox="allow-scripts"'
            ' style="width: 100%; height: 700px; border: 1px solid #ccc; resize: vertical"'
            f' srcdoc="{html.escape(page)}"></iframe>'
        )
