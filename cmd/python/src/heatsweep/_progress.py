"""The progress bar."""

import importlib.util
import time
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from tqdm import tqdm

QUIET_S = 1.0


class Bar:
    """A tqdm bar that appears once the work has lasted a while."""

    def __init__(self, enabled: bool) -> None:
        self._enabled = enabled
        self._due = time.monotonic() + QUIET_S
        self._bar: tqdm[NoReturn] | None = None

    def show(self, done: int, total: int) -> None:
        if self._bar is not None:
            self._bar.update(done - self._bar.n)
        elif self._enabled and done < total and time.monotonic() >= self._due:
            # Without ipywidgets, importing tqdm.auto warns in a notebook.
            module = "tqdm.auto" if importlib.util.find_spec("ipywidgets") else "tqdm"
            new_bar = importlib.import_module(module).tqdm
            self._bar = new_bar(initial=done, total=total, unit="run", leave=False)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
