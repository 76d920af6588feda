"""A finished sweep."""

import hashlib
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path

import pandas as pd

from heatsweep._errors import FolderError
from heatsweep._flags import as_flags
from heatsweep._folder import PrivateFolder, check_still_holds, read_manifest
from heatsweep._pick import one_row_per_job, run_with_prefix, run_with_values
from heatsweep._program import StrPath, as_argument, call
from heatsweep._report import Report
from heatsweep._wording import in_python

Run = str | Mapping[str, object] | None


class Result:
    """A finished sweep. Each table is read when it is first asked for.

    Attributes:
        path: The result folder. A private one lasts only as long as this object or its report.
        manifest: The content of manifest.json: every setting, and how the folder was made.
        notes: What the program said as it ran, such as how a trace was understood.
    """

    __module__ = "heatsweep"

    def __init__(self, folder: StrPath | PrivateFolder, notes: Sequence[str] = ()) -> None:
        self._folder = (
            folder if isinstance(folder, PrivateFolder) else Path(folder).expanduser().absolute()
        )
        self.manifest = read_manifest(self.path)
        self.notes = list(notes)

    @property
    def path(self) -> Path:
        return self._folder.path if isinstance(self._folder, PrivateFolder) else self._folder

    @property
    def partial(self) -> bool:
        """Whether this has only the runs that an unfinished sweep had when it was opened."""
        return "part_of" in self.manifest

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each run."""
        return self._read_table("runs.parquet")

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each grid point, with each metric's mean and interval over the seeds."""
        return self._read_table("summary.parquet")

    @cached_property
    def periods(self) -> pd.DataFrame:
        """A row for each run and period, such as a week of a trace. Join it to runs by run_id."""
        if "periods.parquet" in self.manifest.get("tables", {}):
            return self._read_table("periods.parquet")
        if self.manifest["format_version"] < 3:
            raise FolderError("an earlier release kept no periods; run the sweep again")
        raise FolderError(
            "this sweep has no periods; they need a trace of a day or more, "
            "or meter.from_s, meter.to_s or meter.period_s"
        )

    @cached_property
    def placements(self) -> pd.DataFrame:
        """A row for each placement and slot."""
        return self._read_table("placements.parquet")

    @cached_property
    def claims(self) -> pd.DataFrame:
        """The paper's claims and their verdicts, for the result of heatsweep.paper."""
        check_still_holds(self.path, self.manifest)
        if not (self.path / "claims.csv").is_file():
            raise FolderError(f"{self.path} has no claims; heatsweep.paper() gives them")
        return pd.read_csv(self.path / "claims.csv")

    def jobs(self, run_id: Run = None, *, per_job: bool = False, **axes: object) -> pd.DataFrame:
        """Return a row for each job of a run and server that it ran on. It needs output.jobs.

        Args:
            run_id: The start of one, or a dict of values on the axes.
            per_job: Give each job one row, with its wait_s. Take means over jobs from this form.
            axes: Values that pick the run, as in heuristic="min-hr", sleep_after_s=600, seed=1.
        """
        pieces = self._read_details("jobs", run_id, axes)
        return one_row_per_job(pieces) if per_job else pieces

    def states(self, run_id: Run = None, **axes: object) -> pd.DataFrame:
        """Return the times when a run's servers were not awake. It needs output.jobs, and sleep."""
        return self._read_details("states", run_id, axes)

    def timeline(self, run_id: Run = None, **axes: object) -> pd.DataFrame:
        """Return a run's power and temperatures over time. It needs output.timeline."""
        return self._read_details("timeline", run_id, axes)

    def report(self, **options: object) -> Report:
        """Write the report, and return it.

        The options are the flags of `heatsweep report`, as in x="load", metric=["pue"],
        where={"placement": "gsp1"}, given="placement" or compare="power.alpha".
        """
        check_still_holds(self.path, self.manifest)
        flags = as_flags(options)
        reply = call(["report", str(self.path), *flags])
        home = Path(self.manifest.get("part_of", self.path))
        is_papers = self.manifest.get("experiment") == "paper"
        page = home / ("sweep.html" if is_papers and flags else "report.html")
        # Read now, since the next report replaces it.
        ranking = None if is_papers and not flags else (home / "ranking.csv").read_bytes()
        findings = in_python(reply.stdout.strip())
        return Report(page, findings, page.read_text(encoding="utf-8"), self._folder, ranking)

    def __repr__(self) -> str:
        runs, folder = self.manifest["runs"], self.manifest.get("part_of", self.path)
        done = f"{len(self.runs)} of " if self.partial else ""
        return f"<heatsweep.Result of {done}{runs} runs in {folder}>"

    def _read_table(self, name: str) -> pd.DataFrame:
        """Read this sweep's table, even if a later sweep has taken over the folder."""
        sha256 = self.manifest.get("tables", {}).get(name) or self.manifest["files"][name]
        for path in (self.path / name, *self.path.glob(f"previous/*/{name}")):
            frame = _read_if_whole(path, sha256)
            if frame is not None:
                return frame
        remedy = in_python(f"repeat `{self.manifest['command']}`")
        raise FolderError(f"{self.path / name} is missing or has changed; {remedy}")

    def _read_details(self, table: str, run: Run, axes: Mapping[str, object]) -> pd.DataFrame:
        if isinstance(run, str) and not axes:
            run_id = run_with_prefix(self.runs, run)
        elif isinstance(run, Mapping | None):
            run_id = run_with_values(self.runs, {**(run or {}), **axes})
        else:
            raise TypeError("give one run_id, such as result.runs.run_id[0], or else axes' values")
        name = f"{table}/{run_id}.parquet"
        if name in self.manifest.get("files", {}):
            return self._read_table(name)
        if (self.manifest["format_version"] == 1 or self.partial) and (self.path / name).is_file():
            return pd.read_parquet(self.path / name)  # those have no hashes for these
        if table == "states":
            raise FolderError("this sweep kept no states; set output.jobs and power.sleep_after_s")
        raise FolderError(f"this sweep kept no {table}; run it with set={{'output.{table}': True}}")


def _read_if_whole(path: Path, sha256: str) -> pd.DataFrame | None:
    try:
        file = path.open("rb")
    except FileNotFoundError:
        return None
    with file:
        is_whole = hashlib.file_digest(file, "sha256").hexdigest() == sha256
        return pd.read_parquet(file) if is_whole else None


def open(path: StrPath, *, partial: bool = False) -> Result:
    """Open a finished result folder, whether Python, a shell or Slurm filled it.

    Args:
        path: The folder.
        partial: If the sweep is unfinished, take the runs that are done now, with a warning.

    Raises:
        FolderError: It is missing, unfinished or damaged. The message says what fixes it.
    """
    folder = Path(path).expanduser().absolute()
    if partial and not read_manifest(folder).get("complete"):
        snapshot = PrivateFolder()
        call(["export", str(folder), f"--snapshot={snapshot.path}"], refusal=FolderError)
        return Result(snapshot)
    # The program checks the folder as it exports a table, and this one is the smallest.
    call(["export", as_argument(path), "--table=placements"], refusal=FolderError)
    return Result(path)
