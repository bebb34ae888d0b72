"""An .xlsx or .xlsm file as a Book. A sheet is read only when it is asked for."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ucp_xl.cells.addresses import parse_area
from ucp_xl.cells.book import BrokenName, Cell, FindFunction, Region, Rows
from ucp_xl.cells.errors import InputError, Problem, cannot_open
from ucp_xl.cells.sheet import FORMAT_NAME, FORMAT_VERSION, Area
from ucp_xl.hosts.file import limits
from ucp_xl.hosts.file.archive import read_archive
from ucp_xl.hosts.file.cells import CellReader
from ucp_xl.hosts.file.grid import Grid
from ucp_xl.hosts.file.limits import Unreadable
from ucp_xl.hosts.file.package import TYPES, Package
from ucp_xl.hosts.file.regions import read_regions
from ucp_xl.hosts.file.structure import Structure

_DYNAMIC = re.compile(r"^(?:OFFSET|INDEX)\(|:INDEX\(", re.IGNORECASE)
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z0-9:]+)""")


class FileBook:
    """Holds the file as it was when opened, and never keeps it open. Raises InputError."""

    def __init__(
        self, path: str | os.PathLike[str], functions: FindFunction = lambda name: None
    ) -> None:
        self.functions = functions
        self.path = Path(path)
        self.warnings: list[str] = []
        """What reading it has had to assume so far."""
        with self.refusing():
            self.content = _read_file(self.path)
            self.load(Package(read_archive(self.content)))

    def load(self, package: Package, *, evaluated: bool = False) -> None:
        """Show `package` from now on. `evaluated` says that its formulas' values are fresh."""
        self.structure = Structure(package)
        package.tree(TYPES)
        _check_format(self.structure)
        self.date1904 = self.structure.date1904
        self._reader = CellReader(self.structure)
        self._regions = read_regions(self.structure)
        self._located = False
        self._evaluated = evaluated
        self._grids: dict[str, Grid] = {}
        self._package = package
        self._merged: dict[str, list[Area]] = {}

    @contextmanager
    def refusing(self) -> Iterator[None]:
        """Turns a fault in the file into bad input."""
        try:
            yield
        except Unreadable as error:
            raise InputError([Problem(str(error), sheet=self.path.name)]) from error

    def sheet_names(self) -> Sequence[str]:
        return [tab.title for tab in self.structure.user_tabs()]

    def regions(self) -> Sequence[Region | BrokenName]:
        if not self._located:
            self._locate_dynamic_names()
        return self._regions

    def _locate_dynamic_names(self) -> None:
        self._located = True
        broken = [name for name in self._regions if isinstance(name, BrokenName)]
        if dynamic := [name for name in broken if _DYNAMIC.search(name.refers_to)]:
            from ucp_xl.hosts.formulas.on_reading import locate

            with self.refusing():
                found = locate(self.structure, dynamic)
            self._regions = [
                found.get(r, r) if isinstance(r, BrokenName) else r for r in self._regions
            ]

    def rows(self, sheet: str) -> Rows:
        return self._grid(sheet).rows

    def first_rows(self, sheet: str, height: int) -> Rows:
        """A glance that neither loads the rest of a large sheet nor evaluates its formulas."""
        if sheet in self._grids or not (tab := self.structure.worksheet(sheet)):
            return self.rows(sheet)[:height]
        with self.refusing():
            return self._reader.grid(tab, height).rows[:height]

    def shown_as_percent(self, sheet: str, column: int, top: int, bottom: int) -> Sequence[bool]:
        grid = self._grid(sheet)
        last = min(bottom, len(grid.rows) - 1)
        shown = [(row, column) in grid.percents for row in range(top, last + 1)]
        return shown + [False] * (bottom - top + 1 - len(shown))

    def is_merged(self, sheet: str, row: int, column: int) -> bool:
        if sheet not in self._merged:
            tab = self.structure.worksheet(sheet)
            with self.refusing():
                xml = self._package.read(tab.part, limits.SHEET_BYTES) if tab else b""
            areas = (parse_area(found.decode()) for found in _MERGED.findall(xml))
            self._merged[sheet] = [area for area in areas if area]
        merged = self._merged[sheet]
        return any(a.top <= row <= a.bottom and a.left <= column <= a.right for a in merged)

    def has_formula(self, sheet: str, row: int, column: int) -> bool:
        """Also true of a cell that an array formula fills."""
        return self._grid(sheet).has_formula(row, column)

    def read_as(self, sheet: str, row: int, column: int, value: Cell) -> None:
        """For this run only: it is not saved."""
        self._grid(sheet).put(row, column, value)

    def _grid(self, sheet: str) -> Grid:
        if sheet not in self._grids:
            tab = self.structure.worksheet(sheet)
            if tab is None:
                raise KeyError(sheet)
            with self.refusing():
                grid = self._reader.grid(tab)
                if grid.unsaved and not self._evaluated and sheet in self.sheet_names():
                    from ucp_xl.hosts.formulas.on_reading import fill_unsaved

                    self.warnings += fill_unsaved(self.structure, tab, grid, self.functions)
            self._grids[sheet] = grid
        return self._grids[sheet]


def _read_file(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise Unreadable("This is a folder. For a folder of CSV files, use `ucp-xl import`.")
        if (size := path.stat().st_size) > limits.FILE_BYTES:
            raise limits.too_large("The file", size, limits.FILE_BYTES)
        if not path.is_file():
            raise Unreadable("This is a device or a pipe, not a workbook.")
        return path.read_bytes()
    except FileNotFoundError as error:
        raise Unreadable(f"There is no such file in {path.absolute().parent}.") from error
    except OSError as error:
        raise Unreadable(cannot_open(error)) from error


def _check_format(structure: Structure) -> None:
    for name in structure.names():
        version = name.refers_to.removeprefix("=")
        if name.name == FORMAT_NAME and version.isdecimal() and float(version) > FORMAT_VERSION:
            raise Unreadable("A newer version of ucp-xl wrote this workbook. Upgrade ucp-xl.")
