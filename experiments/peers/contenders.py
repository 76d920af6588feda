"""Run heatsweep and its two peers as processes, and read what they report."""

import csv
import io
import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
LOAD = 0.8
FUZZY = 0.5
TOLERANCE = 1e-9  # within which a peer must agree with heatsweep

Rows = list[dict[str, str]]
Line = Sequence[str | Path]


class BenchError(Exception):
    """A program failed, or the programs disagree."""


def start(line: Line, cpus: Sequence[int] = ()) -> subprocess.Popen[str]:
    """Start a program, on the given CPUs if there are any."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("HEATSWEEP_")}
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, cpus or allowed)  # the child inherits it
    try:
        pipe = subprocess.PIPE
        return subprocess.Popen(line, env=environment, stdout=pipe, stderr=pipe, text=True)
    finally:
        os.sched_setaffinity(0, allowed)


def finish(process: subprocess.Popen[str]) -> str:
    stdout, stderr = process.communicate()
    if process.returncode != 0:
        raise BenchError(f"a program exited with status {process.returncode}:\n{stderr.strip()}")
    return stdout


def table(line: Line, cpus: Sequence[int] = ()) -> Rows:
    return list(csv.DictReader(io.StringIO(finish(start(line, cpus)))))


def count_jobs(runs: Rows) -> int:
    return sum(int(run["jobs"]) for run in runs)


def peer_rate(runs: Rows) -> float:
    """Return jobs a second by a peer's own clock, which leaves out its start-up."""
    return count_jobs(runs) / sum(float(run["elapsed_s"]) for run in runs)


@dataclass(frozen=True)
class Sweep:
    """One `heatsweep run` process, with a worker for each of its CPUs."""

    heuristics: Sequence[str]
    seeds: int
    cpus: Sequence[int]


@dataclass(frozen=True)
class Heatsweep:
    binary: Path
    room: dict[str, object]
    scratch: Path

    def prepare(self, sweep: Sweep, folder: Path, **settings: object) -> Line:
        """Write a sweep's spec beside the folder, and return the line that runs it."""
        grid = {"load": LOAD, "fuzzy": FUZZY, "heuristic": sweep.heuristics, "seeds": sweep.seeds}
        spec = folder.with_suffix(".json")
        spec.write_text(json.dumps({"room": self.room, "grid": grid, **settings}))
        return [self.binary, "run", spec, "--out", folder, "--workers", str(len(sweep.cpus))]

    def export(self, folder: Path, name: str) -> Rows:
        return table([self.binary, "export", folder, "--table", name])

    def run(self, sweep: Sweep, folder: Path, **settings: object) -> Rows:
        finish(start(self.prepare(sweep, folder, **settings)))
        return self.export(folder, "runs")

    def timed(self, *sweeps: Sweep) -> tuple[int, float]:
        """Run sweeps side by side into new folders; return their jobs and the seconds taken."""
        with tempfile.TemporaryDirectory(dir=self.scratch) as parent:
            folders = [Path(parent, str(i)) for i in range(len(sweeps))]
            lines = [self.prepare(s, folder) for s, folder in zip(sweeps, folders, strict=True)]
            began = time.perf_counter()
            processes = [start(line, s.cpus) for s, line in zip(sweeps, lines, strict=True)]
            for process in processes:
                finish(process)
            elapsed_s = time.perf_counter() - began
            return sum(count_jobs(self.export(folder, "runs")) for folder in folders), elapsed_s

    def rate(self, *sweeps: Sweep) -> float:
        jobs, elapsed_s = self.timed(*sweeps)
        return jobs / elapsed_s

    def write_matrix(self) -> Path:
        """Save the room's matrix as heatsweep uses it, after scaling and transposing."""
        spec, matrix = self.scratch / "room.json", self.scratch / "room.txt"
        spec.write_text(json.dumps({"room": self.room}))
        finish(start([self.binary, "room", spec, "--out", matrix]))
        return matrix

    def write_traces(self, folder: Path) -> list[Path]:
        """Save each seed's jobs from a finished sweep, in the order of the seeds."""
        jobs_by_run: dict[str, Rows] = {}
        for job in self.export(folder, "jobs"):
            jobs_by_run.setdefault(job["run_id"], []).append(job)
        run_by_seed = {int(run["seed"]): run["run_id"] for run in self.export(folder, "runs")}
        traces = []
        for seed, run_id in sorted(run_by_seed.items()):
            traces.append(self.scratch / trace_name(seed))
            with traces[-1].open("w", newline="") as file:
                columns = ["release_s", "application", "processors"]
                writer = csv.DictWriter(file, columns, extrasaction="ignore", lineterminator="\n")
                writer.writeheader()
                writer.writerows(sorted(jobs_by_run[run_id], key=lambda job: int(job["job"])))
        return traces


def trace_name(seed: int) -> str:
    return f"seed{seed}.csv"


@dataclass(frozen=True)
class Peers:
    simgrid_binary: Path
    matrix: Path
    traces: Sequence[Path]
    cpu: int

    def simpy(self, heuristics: Sequence[str], ties: str) -> Rows:
        options = ["--fuzzy", str(FUZZY), "--ties", ties, "--heuristic", *heuristics]
        script = HERE / "simpy_peer.py"
        line: Line = [sys.executable, script, *self.traces, "--matrix", self.matrix, *options]
        return table(line, [self.cpu])

    def simgrid(self, repeats: int = 1) -> Rows:
        return table([self.simgrid_binary, *list(self.traces) * repeats], [self.cpu])


def build_simgrid(binary: Path) -> Path:
    try:
        flags = shlex.split(finish(start(["pkg-config", "--cflags", "--libs", "simgrid"])))
        source = HERE / "simgrid" / "peer.cpp"
        finish(start(["g++", "-std=c++17", "-O3", "-DNDEBUG", source, "-o", binary, *flags]))
    except (BenchError, OSError) as error:
        advice = "the SimGrid peer needs g++, pkg-config and libsimgrid-dev"
        raise BenchError(f"{error}\n{advice}") from error
    return binary
