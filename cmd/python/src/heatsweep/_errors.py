"""What a call raises, and how it warns."""

import inspect
import warnings


class Error(Exception):
    """The program failed. The message is its own."""

    __module__ = "heatsweep"


class SpecError(Error, ValueError):
    """A spec, an input file or an option is wrong."""

    __module__ = "heatsweep"


class FolderError(Error):
    """A result folder is missing, unfinished or damaged, or lacks what was asked for."""

    __module__ = "heatsweep"


class SweepWarning(UserWarning):
    """An input or a result looks wrong."""

    __module__ = "heatsweep"


def warn(message: str) -> None:
    """Warn, at the line that called into this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, SweepWarning, stacklevel=level)
