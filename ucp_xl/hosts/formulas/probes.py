"""The value of any expression, as a formula in a given cell would see it."""

import re

from ucp_xl.hosts.file.addresses import absolute, parse_area, quoted, split_sheet
from ucp_xl.hosts.file.formula_text import TOKEN
from ucp_xl.hosts.file.regions import excel_tables
from ucp_xl.hosts.file.structure import Place, Structure
from ucp_xl.hosts.formulas.engine import Engine, Unavailable
from ucp_xl.inputs.book import Cell, Rows
from ucp_xl.report.sheet import Area, free_title

_WIDE = 100_000


class Probes:
    """Expressions are worked out on a scratch sheet, which exists only in the engine."""

    def __init__(self, engine: Engine, structure: Structure) -> None:
        self._engine, self._structure = engine, structure
        self._title = free_title("Scratch", [tab.title for tab in structure.tabs])
        self._names = {(n.name.casefold(), n.scope): n.refers_to for n in structure.names()}
        self._tables = {table.region.name.casefold(): table for table in excel_tables(structure)}
        self._sized: dict[str, int] = {}
        self._placed: dict[str, Area] = {}
        self._next_row = 0
        self._fresh: set[str] = set()
        self._used: dict[str, Area] = {}
        self._read: dict[tuple[str, Area], Rows | None] = {}
        engine.add_sheet(self._title)

    @property
    def wants_calculation(self) -> bool:
        return bool(self._fresh)

    def calculated(self) -> None:
        """Call after each calculation."""
        self._fresh.clear()
        self._read.clear()

    def rows(self, expression: str, place: Place) -> Rows | None:
        """None if it has no value yet: calculate, and ask again."""
        if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", expression):
            return [[float(expression)]]
        if re.fullmatch('"[^"]*"', expression):
            return [[expression[1:-1]]]
        if "_xlpm." in expression:  # A variable of LET or LAMBDA means nothing elsewhere.
            return None
        if cells := self._plain_reference(expression, place):
            return self._values(*cells)
        text = self._qualified(expression, place)
        if text not in self._placed:
            self._place(text)
        if text in self._fresh or text not in self._placed:
            return None
        return self._values(self._title, self._placed[text])

    def _values(self, title: str, area: Area) -> Rows | None:
        if (title, area) not in self._read:
            found = self._engine.values(title, area)
            rows = [[_cell(v) for v in row if not isinstance(v, Unavailable)] for row in found]
            complete = all(len(row) == len(found[0]) for row in rows)
            self._read[title, area] = rows if complete else None
        return self._read[title, area]

    def _place(self, text: str) -> None:
        """Its size is found first, so that it can be given room to spill."""
        if text not in self._sized:
            self._sized[text] = len(self._sized)
            size = f"ROWS({text})*{_WIDE}+COLUMNS({text})"
            self._engine.set_formula(self._title, self._sized[text], 0, size, spills=True)
            self._fresh.add(text)
        if text in self._fresh:
            return
        found = self._engine.value(self._title, self._sized[text], 0)
        if isinstance(found, Unavailable):
            return
        height, width = divmod(int(found), _WIDE) if isinstance(found, float) else (1, 1)
        top, self._next_row = self._next_row, self._next_row + height
        self._engine.set_formula(self._title, top, 1, f'IF(ISBLANK({text}),"",{text})', spills=True)
        self._placed[text] = Area(top, 1, top + height - 1, width)
        self._fresh.add(text)

    def _plain_reference(self, expression: str, place: Place) -> tuple[str, Area] | None:
        key = expression.casefold()
        named = self._names.get((key, place.tab.index)) or self._names.get((key, None))
        title, rest = split_sheet(named or expression)
        tab, area = self._structure.worksheet(title) if title else place.tab, parse_area(rest)
        # A name with a relative reference points elsewhere from each cell.
        if tab is None or area is None or (named and re.search(r"(?<![$A-Z])[A-Z]|[A-Z]\d", rest)):
            return None
        if (area.bottom - area.top + 1) * (area.right - area.left + 1) > 10_000:
            if tab.title not in self._used:
                self._used[tab.title] = self._engine.used_area(tab.title)
            used = self._used[tab.title]
            bottom, right = min(area.bottom, used.bottom), min(area.right, used.right)
            area = Area(area.top, area.left, max(bottom, area.top), max(right, area.left))
        return tab.title, area

    def _qualified(self, expression: str, place: Place) -> str:
        """So that it means the same on any sheet."""
        sheet, parts, on_a_sheet = quoted(place.tab.title) + "!", [], False
        for token in TOKEN.finditer(expression):
            text = token[0]
            local = token["word"] and (text.casefold(), place.tab.index) in self._names
            if (token["cells"] or local) and not on_a_sheet:
                text = sheet + text
            elif token["table"] and "#this row" in text.casefold():
                text = self._in_this_row(text, place)
            elif text.upper() in ("ROW(", "COLUMN(") and expression[token.end() :].startswith(")"):
                text += absolute(
                    place.tab.title, Area(place.row, place.column, place.row, place.column)
                )
            parts.append(text)
            on_a_sheet = bool(token["sheet"])
        return "".join(parts)

    def _in_this_row(self, reference: str, place: Place) -> str:
        table = self._tables.get(reference.partition("[")[0].casefold())
        if table is None or place.row < table.region.top + table.has_header:
            return "#VALUE!"
        whole = re.sub("#this row", "#All", reference, flags=re.IGNORECASE)
        return f"INDEX({whole},{place.row - table.region.top + 1},0)"


def _cell(value: Cell) -> Cell:
    return None if value == "" else value
