"""One open workbook, and the add-in's macros beside it."""

import atexit
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cached_property, partial
from typing import Any

from ucp_xl.hosts.live.retry import ExcelError, explain, refusal_ignored, retry

_WHILE_SUSPENDED = {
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
        self.app = retry(lambda: book.app)
        # A macro workbook is its own host, and may be saved under a new name during a solve.
        self._host = None if host == self.name else host

    @property
    def name(self) -> str:
        return str(retry(lambda: self.book.name))

    def cells(self, sheet: str, address: str) -> Any:
        return self.book.sheets(sheet).range(address)

    def put(self, sheet: str, address: str, rows: Sequence[Sequence[object]]) -> None:
        """As `Range.value` would, without the sixty calls in which it finds its engine."""
        prepare = self.app.engine.impl.prepare_xl_data_element
        ready = [
            [cell if type(cell) is float else prepare(cell, {}) for cell in row] for row in rows
        ]
        retry(lambda: setattr(self.cells(sheet, address), "raw_value", ready), most_timeouts=3)

    @cached_property
    def vba_version(self) -> int:
        """1 for a macro workbook that was saved before the VBA could say."""
        try:
            return int(self.macro("UcpVbaVersion") or 1)
        except Exception as error:
            if explain(error) is None:
                raise
            return 1

    def number_format(self, sheet: str, address: str) -> str | None:
        """None where the cells differ."""
        if self.vba_version < 2:
            code = retry(lambda: self.cells(sheet, address).number_format)
            return code if isinstance(code, str) else None
        reply = str(self.on_sheet("UcpGetFormat", sheet, address))
        if not reply.startswith("="):
            raise ExcelError(f"The sheet {sheet} could not be read: {reply}.")
        return reply.removeprefix("=") or None

    def set_number_format(self, sheet: str, address: str, code: str) -> None:
        if self.vba_version < 2:
            retry(lambda: setattr(self.cells(sheet, address), "number_format", code))
        else:
            self.change("UcpSetFormat", sheet, address, code)

    def macro(self, procedure: str, *arguments: object) -> Any:
        host = (self._host or self.name).replace("'", "''")
        name = f"'{host}'!{procedure}"
        if sys.platform == "darwin":
            # No time limit: Excel may still run a call that timed out, so none can be repeated.
            numbered = {f"arg{count}": value for count, value in enumerate(arguments, 1)}
            reply = self.app.api.run_VB_macro(name, timeout=-1, **numbered)
        else:
            reply = retry(lambda: self.app.macro(name)(*arguments))
        # For an empty answer a Mac may send `missing value`, which Python takes as true.
        return reply if isinstance(reply, str | float | int) else ""

    def on_sheet(self, procedure: str, sheet: str, *arguments: object) -> Any:
        return self.macro(procedure, self.name, sheet, *arguments)

    def change(self, procedure: str, sheet: str, *arguments: object) -> None:
        if fault := self.on_sheet(procedure, sheet, *arguments):
            raise ExcelError(f"The sheet {sheet} could not be written: {fault}.")

    def calculate_if_manual(self) -> None:
        """Calculates, if Excel has been told not to do so by itself."""
        if retry(lambda: self.app.calculation) == "manual":
            retry(self.app.calculate)

    @contextmanager
    def suspended(self) -> Iterator[None]:
        """No redrawing, recalculation, event macros or typing, until the block ends in any way."""
        retry(lambda: self.book.name)
        with ExitStack() as undo:
            for name, value in _WHILE_SUSPENDED.items():
                # Mac has no `interactive`, and Protected View no `calculation`. A finished solve
                # is not thrown away for that.
                with refusal_ignored():
                    before = retry(partial(getattr, self.app, name))
                    retry(partial(setattr, self.app, name, value))
                    undo.callback(retry, partial(setattr, self.app, name, before))
            yield


def connect(book: str, host: str, window: int | None) -> Link:
    """For use by the calling thread only. `window` tells one Excel from another on Windows."""
    xlwings = import_xlwings()

    def find() -> Any:
        if window is not None:
            return xlwings.App(impl=xlwings._xlwindows.App(xl=window)).books(book)
        for app in xlwings.apps:
            if book in [candidate.name for candidate in app.books]:
                return app.books(book)
        raise ExcelError(f"{book} is no longer open in Excel.")

    return Link(retry(find), host)


def import_xlwings() -> Any:
    import xlwings

    for name in ("xlwings._xlwindows", "xlwings._xlmac"):
        if engine := sys.modules.get(name):
            # At exit xlwings would kill every Excel that has no workbook open (Windows), or run
            # any macro that is called CleanUp (Mac).
            atexit.unregister(engine.cleanup)
            # Left at 0, it spins on a refused call for ever. `retry` sleeps between tries.
            vars(engine)["N_COM_ATTEMPTS"] = 2
    return xlwings
