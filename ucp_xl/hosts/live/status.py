"""Progress on Excel's status bar."""

import threading
from collections.abc import Callable
from typing import Self

from ucp_xl.hosts.live.link import Link
from ucp_xl.hosts.live.retry import is_busy, refusal_ignored

REFRESH_SECONDS = 0.5
_FAILURES_OF_A_CLOSED_BOOK = 10


class StatusBar:
    """It has a thread and a link of its own, so that a busy Excel never holds up the solver."""

    def __init__(self, connect: Callable[[], Link], text: Callable[[], str]) -> None:
        self._connect, self._text = connect, text
        self.book_is_closed = threading.Event()
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._refresh, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()

    def _refresh(self) -> None:
        link, failures = None, 0
        while not self._done.wait(REFRESH_SECONDS):
            # A line that is missed is of no account.
            with refusal_ignored():
                link = link or self._connect()
                failures = 0 if _answers(link) else failures + 1
                if failures >= _FAILURES_OF_A_CLOSED_BOOK:
                    self.book_is_closed.set()
                link.app.status_bar = self._text()


def _answers(link: Link) -> bool:
    try:
        return bool(link.book.name)
    except Exception as error:
        return is_busy(error)
