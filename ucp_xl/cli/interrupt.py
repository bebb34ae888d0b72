"""Ctrl-C as a request to stop searching, never as a reason to lose a schedule."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# An impatient second press must not lose the schedule, but there has to be a way out.
PRESSES_TO_ABANDON = 5


class Interrupt:
    def __init__(self) -> None:
        self._presses = 0
        self.deferred = False
        """Set from the start of a search to the end of its save. Before that there is nothing
        to keep, so Ctrl-C raises as usual."""

    @property
    def asked(self) -> bool:
        return self._presses > 0

    def _handle(self, *_: object) -> None:
        self._presses += 1
        if self._presses >= PRESSES_TO_ABANDON or (self._presses == 1 and not self.deferred):
            raise KeyboardInterrupt


@contextmanager
def catch_interrupts() -> Iterator[Interrupt]:
    interrupt = Interrupt()
    if threading.current_thread() is not threading.main_thread():
        yield interrupt  # Only the main thread may handle signals.
        return
    previous = signal.signal(signal.SIGINT, interrupt._handle)
    try:
        yield interrupt
    finally:
        signal.signal(signal.SIGINT, previous)
