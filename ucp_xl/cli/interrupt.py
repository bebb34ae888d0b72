"""Ctrl-C as a request to stop searching, never as a reason to lose a schedule."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class Interrupt:
    def __init__(self) -> None:
        self.asked = False
        self.deferred = False
        """Set from the start of a search to the end of its save. Before that there is nothing
        to keep, so Ctrl-C raises as usual."""

    def cancelled(self) -> bool:
        return self.asked

    def _handle(self, *_: object) -> None:
        first = not self.asked
        self.asked = True
        if first and not self.deferred:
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
