"""The value of any expression, as a formula in a given cell would see it."""

import re

from ucp_xl.cells.addresses import parse_area, split_sheet
from ucp_xl.cells.book import Rows
from ucp_xl.cells.sheet import Area, free_title
from ucp_xl.hosts.file.structure import Place, Structure
from ucp_xl.hosts.formulas.engine import Engine, Unavailable
from ucp_xl.hosts.formulas.spelling import Spelling

_WIDE = 100_000
_NOT_YET = Unavailable("it has not been calculated", waiting=True)


class Probes:
    """Expressions are worked out on a scratch sheet, which exists only in the engine."""

    def __init__(self, engine: Engine, structure: Structure) -> None:
        self._engine, self._structure, self._spelling = engine, structure, Spelling(structure)
        self._title = free_title("Scratch", [tab.title for tab in structure.tabs])
        self._sized: dict[str, int] = {}
        self._placed: dict[str, Area] = {}
        self._next_row = 0
        self._fresh: set[str] = set()
        self._used: dict[str, Area] = {}
        self._read: dict[tuple[str, Area], Rows | Unavailable] = {}
        engine.add_sheet(self._title)

    @property
    def wants_calculation(self) -> bool:
        return bool(self._fresh)

    def calculate(self) -> None:
        self._engine.calculate()
        self._fresh.clear()
        self._read.clear()

    def rows(self, expression: str, place: Place) -> Rows | Unavailable:
        """While it is waiting, calculate and ask again."""
        if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", expression):
            return [[float(expression)]]
        if re.fullmatch('("[^"]*")?', expression):
            return [[expression[1:-1] or None]]
        if "_xlpm." in expression:
            return Unavailable("a UCP_ function is given a variable of LET or LAMBDA")
        if cells := self._plain_reference(expression, place):
            return self._values(*cells)
        return self._worked_out(self._spelling.anywhere(expression, place))

    def _values(self, title: str, area: Area) -> Rows | Unavailable:
        if (title, area) not in self._read:
            found = self._engine.values(title, area)
            rows = [
                [None if v == "" else v for v in r if not isinstance(v, Unavailable)] for r in found
            ]
            complete = all(len(row) == len(found[0]) for row in rows)
            self._read[title, area] = rows if complete else _NOT_YET
        return self._read[title, area]

    def _worked_out(self, text: str) -> Rows | Unavailable:
        """Its size is found first, so that it can be given room to spill."""
        if text in self._fresh:
            return _NOT_YET
        if text in self._placed:
            return self._values(self._title, self._placed[text])
        if text not in self._sized:
            row = self._sized[text] = len(self._sized)
            column, formula = 0, f"ROWS({text})*{_WIDE}+COLUMNS({text})"
        else:
            size = self._engine.value(self._title, self._sized[text], 0)
            if isinstance(size, Unavailable):
                return size
            height, width = divmod(int(size), _WIDE) if isinstance(size, float) else (1, 1)
            row, self._next_row = self._next_row, self._next_row + height
            self._placed[text] = Area(row, 1, row + height - 1, width)
            column, formula = 1, f'IF(ISBLANK({text}),"",{text})'
        self._engine.set_formula(self._title, row, column, formula, spills=True)
        self._fresh.add(text)
        return _NOT_YET

    def _plain_reference(self, expression: str, place: Place) -> tuple[str, Area] | None:
        title, rest = split_sheet(self._spelling.definition(expression, place) or expression)
        tab, area = self._structure.worksheet(title) if title else place.tab, parse_area(rest)
        if tab is None or area is None:
            return None
        if area.bottom - area.top > 50_000 or area.right - area.left > 5_000:
            if tab.title not in self._used:
                self._used[tab.title] = self._engine.used_area(tab.title)
            used = self._used[tab.title]
            bottom, right = min(area.bottom, used.bottom), min(area.right, used.right)
            area = Area(area.top, area.left, max(bottom, area.top), max(right, area.left))
        return tab.title, area
