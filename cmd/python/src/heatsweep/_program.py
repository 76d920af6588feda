"""Finding the heatsweep program, and calling it."""

import contextlib
import functools
import importlib.metadata
import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from heatsweep._errors import Error, SpecError, warn
from heatsweep._progress import Bar
from heatsweep._wording import in_python

NAME = "heatsweep"
EXIT_BAD_INPUT = 2

StrPath = str | os.PathLike[str]


def installed_version() -> str:
    try:
        return importlib.metadata.version(NAME)
    except importlib.metadata.PackageNotFoundError:
        return "devel"


@functools.cache
def find_program() -> str:
    """Return the program that was installed with this package, or else the PATH's.

    A kernel's PATH often lacks its own environment, or leads to another version.
    """
    installed = Path(__file__).parent.parent
    candidates = [installed / "bin" / NAME]  # pip install --target
    for distribution in importlib.metadata.distributions(name=NAME, path=[str(installed)]):
        candidates += [installed / file for file in distribution.files or [] if file.name == NAME]
    for candidate in candidates:
        if candidate.is_file():
            return str(candidate.resolve())
    if on_path := shutil.which(NAME):
        return on_path
    raise Error("the heatsweep program is missing; install the package again")


def as_argument(path: StrPath) -> str:
    """Spell a path so that it cannot be taken for a flag."""
    text = str(Path(path).expanduser())
    return f"./{text}" if text.startswith("-") else text


@dataclass(frozen=True)
class Reply:
    """What a call that succeeded has said."""

    stdout: str
    notes: list[str]

    def json(self) -> Any:
        return json.loads(self.stdout)


def call(
    arguments: Sequence[str],
    stdin: bytes = b"",
    *,
    progress: bool = True,
    durable: bool = True,
    refusal: type[Error] = SpecError,
) -> Reply:
    """Run the program to its end. If it refuses its input, raise refusal."""
    # Files, since a full pipe would stall the program while its messages are being read.
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as sink:
        source.write(stdin)
        source.seek(0)
        command = [find_program(), "--progress=json", *arguments]
        environment = None if durable else os.environ | {"HEATSWEEP_NO_SYNC": "1"}
        try:
            child = subprocess.Popen(
                command, stdin=source, stdout=sink, stderr=subprocess.PIPE, env=environment
            )
        except OSError as error:
            raise Error(f"could not start {command[0]}: {error.strerror}") from error
        with child, contextlib.closing(Bar(progress)) as bar:
            try:
                notes, errors = _listen(child.stderr or [], bar)
                code = child.wait()
            except BaseException:
                _stop(child)
                raise
        if code != 0:
            ending = f"was ended by signal {-code}" if code < 0 else f"exited with {code}"
            message = "\n".join(errors) or f"heatsweep {ending}"
            raise refusal(message) if code == EXIT_BAD_INPUT else Error(message)
        sink.seek(0)
        return Reply(sink.read().decode(errors="replace"), notes)


def _listen(lines: Iterable[bytes], bar: Bar) -> tuple[list[str], list[str]]:
    notes, errors = [], []
    for line in lines:
        try:
            event = json.loads(line)
        except ValueError:
            event = None
        match event:
            case {"event": "progress", "done": done, "total": total, "share": share}:
                bar.show(done, total, share)
            case {"event": "warning", "message": message}:
                warn(in_python(message))
            case {"event": "note", "message": message}:
                notes.append(in_python(message))
            case {"event": "error", "message": message}:
                errors.append(in_python(message))
            case _:  # from the Go runtime, such as "out of memory"
                errors.append(line.decode(errors="replace").rstrip())
    return notes, errors


def _stop(child: "subprocess.Popen[bytes]") -> None:
    """Let the program save what it has done, unless a second interruption comes."""
    try:
        # Not SIGINT: it may have had the terminal's or the kernel's, and two end it unsaved.
        child.terminate()
        child.communicate()
    finally:
        child.kill()
        child.wait()
