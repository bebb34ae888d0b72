"""One open workbook, and the add-in's macros beside it."""

import atexit
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Any

from ucp_xl.hosts.live.patience import ExcelError, patiently

_HELD_STILL = {
    "interactive": False,
    "screen_updating": False,
    "enable_events": False,
    "display_alerts": False,
    "calculation": "manual",
}


class Link:
    def __init__(self, book: Any, host: str) -> None:
        """`book` is an xlwings Book, and `host` is the name of the file that holds our VBA."""
        self.book = book
        self.app = patiently(lambda: book.app)
        # A macro workbook is its own host, and may be saved under a new name during a solve.
        self._host = None if host == self.name else host

    @property
    def name(self) -> str:
        return str(patiently(lambda: self.book.name))

    def cells(self, sheet: str, address: str) -> Any:
        return self.book.sheets(sheet).range(address)

    def put(self, sheet: str, address: str, rows: Sequence[Sequence[object]]) -> None:
        """As `Range.value` would, without the sixty calls in which it finds its engine."""
        prepare = self.app.engine.impl.prepare_xl_data_element
        ready = [
            [cell if type(cell) is float else prepare(cell, {}) for cell in row] for row in rows
        ]
        patiently(lambda: setattr(self.cells(sheet, address), "raw_value", ready))

    def macro(self, procedure: str, *arguments: object) -> Any:
        host = (self._host or self.name).replace("'", "''")
        return patiently(lambda: self.app.macro(f"'{host}'!{procedure}")(*arguments))

    def on_sheet(self, procedure: str, sheet: str, *arguments: object) -> Any:
        return self.macro(procedure, self.name, sheet, *arguments)

    def change(self, procedure: str, sheet: str, *arguments: object) -> None:
        if fault := self.on_sheet(procedure, sheet, *arguments):
            raise ExcelError(f"The sheet {sheet} could not be written: {fault}.")

    def catch_up(self) -> None:
        """Calculates, if Excel has been told not to do so by itself."""
        if patiently(lambda: self.app.calculation) == "manual":
            patiently(self.app.calculate)

    @contextmanager
    def held_still(self) -> Iterator[None]:
        """No redrawing, recalculation, event macros or typing, until the block ends in any way."""
        patiently(lambda: self.book.name)
        with ExitStack() as undo:
            for name, value in _HELD_STILL.items():
                # Mac has no `interactive`, and Protected View no `calculation`. A finished solve
                # is not thrown away for that.
                with suppress(Exception):
                    before = patiently(partial(getattr, self.app, name))
                    patiently(partial(setattr, self.app, name, value))
                    undo.callback(patiently, partial(setattr, self.app, name, before))
            yield


def connect(book: str, host: str, window: int | None) -> Link:
    """For use by the calling thread only. `window` tells one Excel from another on Windows."""
    xlwings = tamed_xlwings()

    def find() -> Any:
        if window is not None:
            return xlwings.App(impl=xlwings._xlwindows.App(xl=window)).books(book)
        for app in xlwings.apps:
            if book in [candidate.name for candidate in app.books]:
                return app.books(book)
        raise ExcelError(f"{book} is no longer open in Excel.")

    return Link(patiently(find), host)


def tamed_xlwings() -> Any:
    import xlwings

    for name in ("xlwings._xlwindows", "xlwings._xlmac"):
        if engine := sys.modules.get(name):
            # At exit xlwings would kill every Excel that has no workbook open (Windows), or run
            # any macro that is called CleanUp (Mac).
            atexit.unregister(engine.cleanup)
            # Left at 0, it spins on a refused call for ever. `patiently` sleeps between tries.
            vars(engine)["N_COM_ATTEMPTS"] = 2
    return xlwings
