"""All that we ask of the formula engine. Only this module imports cellrune."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import cellrune

from ucp_xl.cells.addresses import cell_name, parse_area
from ucp_xl.cells.book import Cell, ErrorCell
from ucp_xl.cells.sheet import Area
from ucp_xl.hosts.file import limits
from ucp_xl.hosts.file.serials import to_serial

_READ_LIMITS: Any = {
    "max_archive_bytes": limits.FILE_BYTES,
    "max_entries": limits.PARTS,
    "max_entry_uncompressed_bytes": limits.SHEET_BYTES,
    "max_total_uncompressed_bytes": 2 * limits.SHEET_BYTES,
    "max_compression_ratio": 1100,
    "max_cells_per_sheet": limits.CELLS,
    "max_total_cells": limits.CELLS,
}
# Room for a solved table, written into a formula as an array constant.
_FORMULA_LIMITS: Any = {
    "max_formula_tokens": 4_000_000,
    "max_formula_ast_nodes": 4_000_000,
    "max_formula_source_bytes": 64 * limits.MB,
}
_CELLS_PER_CALL = 100_000
# One moment and one seed, so that calculating a workbook twice gives the same values.
_SEED = int.from_bytes(os.urandom(4))


class EngineError(Exception):
    """The engine cannot load or calculate this workbook."""


@dataclass(frozen=True)
class Unavailable:
    """In place of the value of a formula that the engine cannot evaluate."""

    reason: str
    waiting: bool = False
    """Only because of another cell."""


class Engine:
    """Changes show after the next `calculate`. Dates are serial numbers."""

    def __init__(self, content: bytes, date1904: bool, now: datetime) -> None:
        with _translating():
            self._book = cellrune.Workbook.from_bytes(content, read_limits=_READ_LIMITS)
        self._now = to_serial(now, date1904)
        self._changes: list[Any] = []

    def calculate(self) -> None:
        with _translating():
            for start in range(0, len(self._changes), 5000):
                revision = self._book.summary()["semantic_revision"]
                self._book.apply_changes(revision, self._changes[start : start + 5000])
            self._changes.clear()
            self._book.calculate(
                today_serial=self._now // 1,
                now_serial=self._now,
                random_seed=_SEED,
                calculation_limits=_FORMULA_LIMITS,
            )

    def values(self, sheet: str, area: Area) -> list[list[Cell | Unavailable]]:
        step = max(1, _CELLS_PER_CALL // area.width)
        rows: list[list[Cell | Unavailable]] = []
        with _translating():
            for top in range(area.top, area.bottom + 1, step):
                end = cell_name(min(top + step - 1, area.bottom), area.right)
                block = self._book.read_values(sheet, cell_name(top, area.left), end)
                rows += [[_value(cell) for cell in row] for row in block]
        return rows

    def value(self, sheet: str, row: int, column: int) -> Cell | Unavailable:
        return self.values(sheet, Area(row, column, row, column))[0][0]

    def used_area(self, sheet: str) -> Area:
        found: Any = next(s for s in self._book.summary()["sheets"] if s["name"] == sheet)
        return parse_area(found["used_range"] or "") or Area(0, 0, 0, 0)

    def add_sheet(self, title: str) -> None:
        self._changes.append({"kind": "add_sheet", "name": title})

    def set_value(self, sheet: str, row: int, column: int, value: Cell) -> None:
        if value is None:
            self._change("clear_cell", sheet, row, column)
            return
        kinds: dict[type, str] = {bool: "logical", str: "text", ErrorCell: "error"}
        kind = kinds.get(type(value), "number")
        plain = value.text if isinstance(value, ErrorCell) else value
        self._change("set_value", sheet, row, column, value={"kind": kind, "value": plain})

    def set_formula(self, sheet: str, row: int, column: int, text: str, *, spills: bool) -> None:
        self._change("set_formula", sheet, row, column, formula="=" + text, dynamic_array=spills)

    def _change(self, kind: str, sheet: str, row: int, column: int, **more: object) -> None:
        self._changes.append(
            {"kind": kind, "sheet": sheet, "address": cell_name(row, column), **more}
        )


class Calculator:
    """For a formula that refers to no cell. An edit costs the engine time for every formula that
    its workbook has, so this one has no others."""

    def __init__(self) -> None:
        self._book = cellrune.Workbook.create()
        self._sheet = self._book.summary()["sheets"][0]["name"]

    def value(self, formula: str) -> Cell | Unavailable:
        with _translating():
            self._book.set_formula(self._sheet, "A1", "=" + formula)
            self._book.calculate()
            return _value(self._book.read_values(self._sheet, "A1", "A1")[0][0])


@contextmanager
def _translating() -> Iterator[None]:
    try:
        yield
    except cellrune.CellRuneError as error:
        raise EngineError(str(error)) from error


def _value(cell: Any) -> Cell | Unavailable:
    if cell["kind"] in ("number", "text", "logical", "blank"):
        value: Cell = cell.get("value")
        return value
    if cell["kind"] == "error":
        return ErrorCell(cell["value"])
    code, detail = cell.get("code", "").removeprefix("calculation."), cell.get("detail") or ""
    if code == "blocked_by_upstream":
        return Unavailable("it depends on a formula that has no value", waiting=True)
    if detail.startswith("["):
        return Unavailable("it refers to another workbook")
    reasons = {
        "unsupported_function": f"the function {detail} is not available",
        "unsupported_name": f"the name {detail} is not defined, or not understood",
        "circular_reference": "it is part of a circular reference",
    }
    return Unavailable(reasons.get(code, cell.get("message", "it is not understood")))
