"""The values of one worksheet."""

import html
import math
import re
from collections.abc import Callable, Iterable
from datetime import datetime, time
from functools import cache, cached_property

from ucp_xl.cells.addresses import MAX_COLUMNS, MAX_ROWS, column_index, parse_area
from ucp_xl.cells.book import Cell, ErrorCell
from ucp_xl.cells.sheet import Area
from ucp_xl.hosts.file import limits, markup
from ucp_xl.hosts.file.grid import Grid
from ucp_xl.hosts.file.serials import Shown, from_serial, shown_as
from ucp_xl.hosts.file.sheet_text import CELL, Irregular, made_regular, row_runs
from ucp_xl.hosts.file.structure import Structure, Tab

NO_VALUE = ErrorCell("a formula with no saved value")
_ATTRIBUTE = re.compile(r"""\s([st])\s*=\s*["']([^"']*)""")
_PLAIN_INLINE = re.compile(r'<is><t(?: xml:space="preserve")?>([^<]*)</t></is>')


class CellReader:
    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._package = structure.package
        self._kinds: dict[str, tuple[Callable[[str], Cell], Shown]] = {}

    def grid(self, tab: Tab, height: int = MAX_ROWS) -> Grid:
        """Down to `height` rows, where the rest is not wanted."""
        try:
            return self._read(tab, row_runs(self._package, tab.part), height)
        except Irregular:
            pass
        try:
            return self._read(tab, [made_regular(self._package, tab.part).data], height)
        except Irregular as error:
            raise limits.damaged(f"the cells of {tab.title!r} cannot be read") from error

    def _read(self, tab: Tab, runs: Iterable[str], height: int) -> Grid:
        grid, kinds = Grid(), self._kinds
        # XlsxWriter saves 0 for every formula, and asks Excel to recalculate.
        stand_in = "0" if self._structure.recalculates_on_load() else None
        row: list[Cell] = []
        current, index, cells = "", 0, 0
        for run in runs:
            for letters, number, attributes, formula, text, inline, stray in CELL.findall(run):
                if stray:
                    raise Irregular
                if not (text or formula or inline):
                    continue
                if number != current:
                    current, index, cells = number, int(number) - 1, cells + len(row)
                    row = _row(grid, index, tab, cells)
                    if index >= height:
                        return grid
                convert, shown = kinds.get(attributes) or self._kind(attributes)
                column = column_index(letters)
                try:
                    value = _inline(inline) if inline else convert(text) if text else None
                except (ValueError, IndexError, OverflowError):
                    value = ErrorCell(f"a damaged value ({text[:20]})")
                if formula:
                    grid.formulas[index, column] = array_area(formula)
                    if text == stand_in or not (text or inline or '"str"' in attributes):
                        grid.unsaved.append((index, column))
                        value = value if text else NO_VALUE
                if shown == "percent":
                    grid.percents.add((index, column))
                if column == len(row):
                    row.append(value)
                elif column < MAX_COLUMNS:
                    grid.put(index, column, value)
                else:
                    raise Irregular
        while grid.rows and all(value is None for value in grid.rows[-1]):
            grid.rows.pop()
        return grid

    def _kind(self, attributes: str) -> tuple[Callable[[str], Cell], Shown]:
        found = dict(_ATTRIBUTE.findall(attributes))
        shown, date1904 = self.shown(attributes), self._structure.date1904
        converters: dict[str, Callable[[str], Cell]] = {
            # The tables over time repeat each other's dates.
            "n": _number
            if shown in ("number", "percent")
            else cache(lambda text: from_serial(_number(text), shown, date1904)),
            "s": self._shared,
            "str": _string,
            "inlineStr": _string,
            "b": lambda text: text.strip() in ("1", "true"),
            "e": lambda text: ErrorCell(unescaped(text)),
            "d": _iso_date,
        }
        if found.get("t", "n") not in converters:
            raise limits.damaged(f"a cell has the unknown type {found['t'][:20]!r}")
        self._kinds[attributes] = converters[found.get("t", "n")], shown
        return self._kinds[attributes]

    def shown(self, attributes: str) -> Shown:
        return self._formats.get(dict(_ATTRIBUTE.findall(attributes)).get("s", "0"), "number")

    def put(self, grid: Grid, row: int, column: int, value: Cell, style: int) -> None:
        """A formula's result, as it would be read had it been saved in that style."""
        shown = self._formats.get(str(style), "number")
        if isinstance(value, float):
            value = from_serial(value, shown, self._structure.date1904)
        if shown == "percent":
            grid.percents.add((row, column))
        grid.put(row, column, None if value == "" else value)

    def _shared(self, text: str) -> Cell:
        if "-" in text:
            raise IndexError(text)
        return self._strings[int(text)] or None

    @cached_property
    def _strings(self) -> list[str]:
        part = self._structure.linked("sharedStrings")
        items = markup.find_all(self._package.tree(part), "si") if part else []
        return [markup.text_of(item) for item in items]

    @cached_property
    def _formats(self) -> dict[str, Shown]:
        part = self._structure.linked("styles")
        if part is None:
            return {}
        styles = self._package.tree(part)
        codes = {
            markup.whole_number(entry, "numFmtId"): entry.get("formatCode")
            for entry in markup.find_all(styles, "numFmts/numFmt")
        }
        ids = [markup.whole_number(xf, "numFmtId") for xf in markup.find_all(styles, "cellXfs/xf")]
        by_id = {number: shown_as(number, codes.get(number)) for number in set(ids)}
        return {str(style): by_id[number] for style, number in enumerate(ids)}


def array_area(formula: str) -> Area | None:
    """The cells that an `f` element fills, if it is an array formula or a data table."""
    if not formula.startswith("<f "):
        return None
    attributes = dict(re.findall(r' (t|ref)="([^"]*)"', formula.partition(">")[0]))
    fills = attributes.get("t") in ("array", "dataTable")
    return parse_area(attributes.get("ref", "")) if fills else None


def _row(grid: Grid, index: int, tab: Tab, cells: int) -> list[Cell]:
    if not 0 <= index < MAX_ROWS:
        raise limits.damaged(f"{tab.title!r} has a row {index + 1}")
    if cells > limits.CELLS:
        raise limits.Unreadable(
            f"The sheet {tab.title!r} has over {limits.CELLS:,} cells, which is the limit. "
            "Copy the input tables to a new workbook."
        )
    while len(grid.rows) <= index:
        grid.rows.append([])
    return grid.rows[index]


def _number(text: str) -> float:
    if math.isfinite(number := float(text)):
        return number
    raise ValueError(text)


def unescaped(text: str) -> str:
    text = text.replace("\r\n", "\n")
    return html.unescape(text) if "&" in text else text


def _string(text: str) -> Cell:
    return markup.decoded(unescaped(text)) or None


def _inline(xml: str) -> Cell:
    if plain := _PLAIN_INLINE.fullmatch(xml):
        return _string(plain[1])
    return markup.text_of(markup.parse(xml.encode(), "of a sheet")) or None


def _iso_date(text: str) -> Cell:
    if ":" in text[:4]:
        return time.fromisoformat(text).replace(tzinfo=None)
    return datetime.fromisoformat(text).replace(tzinfo=None)
