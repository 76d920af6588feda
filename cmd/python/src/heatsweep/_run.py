"""Running a sweep on this machine."""

import os
from collections.abc import Iterable

from heatsweep._errors import SpecError
from heatsweep._flags import as_flags
from heatsweep._folder import PrivateFolder
from heatsweep._program import StrPath, as_argument
from heatsweep._result import Result
from heatsweep._spec import Overrides, Request, Spec

# The private folders of calls that were stopped, for the same call to go on from.
_unfinished: dict[tuple[object, ...], PrivateFolder] = {}
os.register_at_fork(after_in_child=_unfinished.clear)


def run(
    spec: Spec = None,
    out: StrPath | None = None,
    workers: int | None = None,
    set: Overrides = None,
    *,
    memory: str | None = None,
    progress: bool = True,
) -> Result:
    """Run a sweep, and return its result.

    If the call is interrupted, what is done is kept, and the same call goes on from there.

    Args:
        spec: A dict, or the path of a spec file. Every key defaults to the paper's setting.
            A frame or an array can stand wherever a key names a file.
        out: A result folder to keep, whose runs are reused. Without it, the folder is private
            to this call and lasts as long as the result.
        workers: Simulations at once; by default, one for each CPU.
        set: Values that override the spec's, by dotted key: {"grid.seeds": 30}.
        memory: Start no more runs at once than fit in this size, such as "16G".
        progress: Whether long work shows a bar.

    Raises:
        SpecError: The spec or an input is wrong.
    """
    request = Request(spec, set)
    command = ["run", request.spec_argument, "--json"]
    return _sweep(command, request, out, {"workers": workers, "memory": memory}, progress)


def paper(
    out: StrPath | None = None,
    workers: int | None = None,
    set: Overrides = None,
    *,
    figures: Iterable[int] | int = (),
    memory: str | None = None,
    progress: bool = True,
) -> Result:
    """Run the paper's experiments, or those of some figures. The rest is as for run."""
    command = ["paper", *as_flags({"figure": figures})]
    request = Request(None, set)
    return _sweep(command, request, out, {"workers": workers, "memory": memory}, progress)


def _sweep(
    command: list[str],
    request: Request,
    out: StrPath | None,
    limits: dict[str, object],
    progress: bool,
) -> Result:
    def run_into(path: StrPath) -> list[str]:
        options = as_flags({"out": as_argument(path), **limits})
        return request.call([*command, *options], progress=progress, durable=out is not None).notes

    if out is not None:
        return Result(out, run_into(out))
    key = (*command, *request.overrides, request.stdin)
    folder = _unfinished.pop(key, None) or PrivateFolder()
    try:
        return Result(folder, run_into(folder.path))
    except SpecError:
        del folder  # or the traceback, which a notebook keeps, would keep it
        raise
    except BaseException:
        _unfinished[key] = folder
        raise
