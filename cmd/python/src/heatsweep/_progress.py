"""The progress bar."""

import importlib.util
import time
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from tqdm import tqdm

QUIET_S = 1.0
LAYOUT = "{l_bar}{bar}| {elapsed}<{remaining}{postfix}"


class Bar:
    """A tqdm bar that appears once the work has lasted a while."""

    def __init__(self, enabled: bool) -> None:
        self._enabled = enabled
        self._due = time.monotonic() + QUIET_S
        self._bar: tqdm[NoReturn] | None = None

    def show(self, done: int, total: int, share: float) -> None:
        if self._bar is None and self._enabled and share < 1 and time.monotonic() >= self._due:
            # Without ipywidgets, importing tqdm.auto warns in a notebook.
            module = "tqdm.auto" if importlib.util.find_spec("ipywidgets") else "tqdm"
            new_bar = importlib.import_module(module).tqdm
            self._bar = new_bar(initial=share, total=1, bar_format=LAYOUT, leave=False)
        if self._bar is not None:
            self._bar.set_postfix_str(f"{done} of {total} runs" if total else "", refresh=False)
            self._bar.update(share - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
