"""The search's progress: one line redrawn on a terminal, and a few lines in a log."""

import math
import shutil
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from ucp_xl.cli.messages import say
from ucp_xl.cli.summary import rupees

if TYPE_CHECKING:
    from ucp_xl.case import Progress

REDRAW_SECONDS = 0.2
FIRST_LOG_SECONDS = 5.0
LONGEST_SILENCE_SECONDS = 60.0


class ProgressLine:
    def __init__(self, stopping: Callable[[], bool]) -> None:
        self._stopping = stopping
        self._terminal = sys.stderr is not None and sys.stderr.isatty()
        self._due = 0.0
        self._drawn = 0

    def __call__(self, progress: "Progress") -> None:
        now = progress.seconds
        if now < self._due:
            return
        text = describe(progress) + (", stopping" if self._stopping() else "")
        if self._terminal:
            self._draw(text)
            self._due = now + REDRAW_SECONDS
        else:
            say(text)
            self._due = now + min(max(now, FIRST_LOG_SECONDS), LONGEST_SILENCE_SECONDS)

    def clear(self) -> None:
        if self._drawn:
            say(f"\r{' ' * (self._drawn + len('^C'))}\r", end="")
            self._drawn = 0

    def _draw(self, text: str) -> None:
        # Spaces erase, as older Windows consoles print escape codes. A line that wrapped
        # could not be redrawn.
        text = text[: shutil.get_terminal_size().columns - 4]
        say(f"\r{text.ljust(self._drawn)}", end="")
        self._drawn = len(text)


def describe(progress: "Progress") -> str:
    parts = [f"Solving: {progress.seconds:.0f} s"]
    if progress.done is not None:
        parts.append(f"{progress.done:.0%} of the span")
    best, bound = progress.objective, progress.bound
    if best is not None and math.isfinite(best):
        parts.append(f"best {rupees(best)}")
        if best and bound is not None and math.isfinite(bound):
            parts.append(f"gap {max(best - bound, 0) / abs(best):.2%}")
    return ", ".join(parts)
