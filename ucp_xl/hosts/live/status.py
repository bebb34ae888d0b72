"""Progress on Excel's status bar."""

import contextlib
import threading
from collections.abc import Callable
from typing import Self

from ucp_xl.hosts.live.link import Link

REFRESH_SECONDS = 0.5


class StatusBar:
    """It has a thread and a link of its own, so that a busy Excel never holds up the solver."""

    def __init__(self, connect: Callable[[], Link], text: Callable[[], str]) -> None:
        self._connect, self._text = connect, text
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._refresh, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()

    def _refresh(self) -> None:
        app = None
        while not self._done.wait(REFRESH_SECONDS):
            # A line that is missed is of no account.
            with contextlib.suppress(Exception):
                app = app or self._connect().app
                app.status_bar = self._text()
