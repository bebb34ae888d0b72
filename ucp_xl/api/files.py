"""A workbook on disk, as the commands and the Python functions open it."""

from functools import partial
from pathlib import Path

from ucp_xl.cells.book import WorksheetFunction
from ucp_xl.hosts.file.book import FileBook


def open_workbook(path: Path) -> FileBook:
    return FileBook(path, _worksheet_function)


def _worksheet_function(name: str) -> WorksheetFunction | None:
    # Most workbooks call none, and need not wait for this import.
    from ucp_xl import functions

    return partial(functions.call, name) if name in functions.FUNCTIONS else None
