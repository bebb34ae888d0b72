"""Progress: one line redrawn on a terminal, and a few lines in a log."""

import shutil
import sys
import textwrap
import time
from collections.abc import Callable
from typing import Self

from ucp_xl.cli.messages import say

REDRAW_SECONDS = 0.2
FIRST_LOG_SECONDS = 2.0
LONGEST_SILENCE_SECONDS = 60.0


class ProgressLine:
    def __init__(self, stopping: Callable[[], bool]) -> None:
        self._stopping = stopping
        self._terminal = sys.stderr is not None and sys.stderr.isatty()
        self._began = time.monotonic()
        self._due = 0.0
        self._drawn = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._drawn:
            say(f"\r{' ' * (self._drawn + len('^C'))}\r", end="")

    def update(self, text: str) -> None:
        now = time.monotonic() - self._began
        if now < self._due:
            return
        text += ", stopping" if self._stopping() else ""
        if self._terminal:
            self._draw(text)
            self._due = now + REDRAW_SECONDS
        else:
            say(text)
            self._due = now + min(max(now, FIRST_LOG_SECONDS), LONGEST_SILENCE_SECONDS)

    def _draw(self, text: str) -> None:
        # Spaces erase, as older Windows consoles print escape codes. A line that wrapped
        # could not be redrawn.
        text = textwrap.shorten(
            text, max(shutil.get_terminal_size().columns - 4, 8), placeholder=""
        )
        say(f"\r{text.ljust(self._drawn)}", end="")
        self._drawn = len(text)
