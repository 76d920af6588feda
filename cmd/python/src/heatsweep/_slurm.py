"""Running a sweep on Slurm."""

from pathlib import Path
from typing import Any

from heatsweep._errors import FolderError
from heatsweep._flags import as_flags
from heatsweep._folder import check_still_holds, read_manifest
from heatsweep._program import StrPath, as_argument, call
from heatsweep._result import Result
from heatsweep._spec import Overrides, Request, Spec


class Submission:
    """A sweep on Slurm. Submission(path) follows one that was submitted earlier.

    Attributes:
        path: The result folder.
        message: What submit printed: the jobs, or for a dry run the scripts.
    """

    __module__ = "heatsweep"

    def __init__(self, path: StrPath, message: str = "") -> None:
        self.path, self.message = Path(path).expanduser().absolute(), message
        # A dry run leaves no folder.
        self._manifest = read_manifest(self.path) if (self.path / "manifest.json").exists() else {}

    def __repr__(self) -> str:
        return self.message or f"<heatsweep.Submission in {self.path}>"

    def status(self) -> dict[str, Any]:
        """Return what is done, missing and queued, as `heatsweep status --json` does."""
        return dict(call(["status", str(self.path), "--json"], refusal=FolderError).json())

    def wait(self, *, progress: bool = True) -> Result:
        """Wait for the jobs to end, and return the result. An interruption leaves them running."""
        reply = call(["wait", str(self.path)], progress=progress, refusal=FolderError)
        result = Result(self.path, reply.notes)
        check_still_holds(self.path, self._manifest)
        return result

    def resume(self, **options: object) -> "Submission":
        """Queue what is missing, from the folder's own copies. The options are as for submit."""
        arguments = ["submit", "--resume", f"--out={self.path}", *as_flags(options)]
        return Submission(self.path, call(arguments).stdout.strip())

    def cancel(self) -> str:
        """Take the jobs out of the queue, keeping what is done."""
        return call(["cancel", str(self.path)], refusal=FolderError).stdout.strip()


def submit(spec: Spec, out: StrPath, set: Overrides = None, **options: object) -> Submission:
    """Queue a sweep on Slurm. Submitting again sends only what is neither done nor queued.

    Args:
        spec: As for run. It and its frames are copied into the folder.
        out: The result folder. The nodes must share it, and this package's environment.
        set: As for run.
        options: The flags of `heatsweep submit`, as in partition="batch", cpus=16,
            sbatch=["--qos=long"] or dry_run=True.
    """
    request, folder = Request(spec, set), as_argument(out)
    reply = request.call(["submit", request.spec_argument, f"--out={folder}", *as_flags(options)])
    return Submission(folder, reply.stdout.strip())
