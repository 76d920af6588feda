"""Running a sweep on Slurm."""

import contextlib
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from heatsweep._errors import Error, FolderError
from heatsweep._program import StrPath, as_argument, as_flags, call
from heatsweep._progress import Bar
from heatsweep._result import Result, open
from heatsweep._spec import Overrides, Request, Spec

# Polls start quick, for a short sweep, and slow down to spare the controller.
FIRST_PAUSE_S, LONGEST_PAUSE_S = 1.0, 30.0
# This lets a wait outlast a restart of the controller.
MOST_SILENT_POLLS = 20


@dataclass(frozen=True)
class Submission:
    """A sweep on Slurm. Submission(path) follows one that was submitted earlier."""

    path: StrPath
    message: str = ""
    """What submit printed: the jobs, or for a dry run the scripts."""

    def status(self) -> dict[str, Any]:
        """Return what is done, missing and queued, as `heatsweep status --json` does."""
        reply = call(["status", as_argument(self.path), "--json"], refusal=FolderError)
        return dict(reply.json())

    def wait(self, *, progress: bool = True) -> Result:
        """Wait for the jobs to end, and return the result. An interruption leaves them running."""
        start, silent_polls = time.monotonic(), 0
        with contextlib.closing(Bar(progress)) as bar:
            while True:
                status = self.status()
                queue = status.get("queue", {})
                silent_polls = silent_polls + 1 if queue.get("error") else 0
                if status["published"] or not (silent_polls or queue.get("jobs")):
                    return open(self.path)
                if silent_polls == MOST_SILENT_POLLS:
                    raise Error(f"gave up waiting: {queue['error']}")
                bar.show(status["done"], status["runs"])
                time.sleep(min(FIRST_PAUSE_S + (time.monotonic() - start) / 20, LONGEST_PAUSE_S))

    def cancel(self) -> str:
        """Take the jobs out of the queue, keeping what is done."""
        return call(["cancel", as_argument(self.path)], refusal=FolderError).stdout.strip()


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
    with request.flags() as flags:
        arguments = ["submit", request.spec_argument, f"--out={folder}", *as_flags(options), *flags]
        return Submission(Path(folder).absolute(), call(arguments, request.stdin).stdout.strip())
