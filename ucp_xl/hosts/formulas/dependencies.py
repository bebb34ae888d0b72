"""Which formulas a change reaches. It is read from their text, as the engine may not parse it."""

import re
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field

from ucp_xl.cells.addresses import MAX_COLUMNS, MAX_ROWS, parse_area, split_sheet
from ucp_xl.cells.edits import Edit, SetCells, SetRegion
from ucp_xl.cells.sheet import Area
from ucp_xl.hosts.file import markup
from ucp_xl.hosts.file.formula_text import COLUMN_HEADER, TOKEN
from ucp_xl.hosts.file.regions import ExcelTable, excel_tables
from ucp_xl.hosts.file.structure import Place, Tab
from ucp_xl.hosts.formulas.inventory import Inventory
from ucp_xl.hosts.formulas.spelling import Spelling

_WHOLE_SHEET = Area(0, 0, MAX_ROWS - 1, MAX_COLUMNS - 1)
_TABLE_COLUMN = re.compile(rf"\[(?!#)({COLUMN_HEADER})\]")


@dataclass
class Reads:
    """What one formula refers to, directly or through defined names."""

    areas: list[tuple[Tab, Area]] = field(default_factory=list)
    possible: list[tuple[Tab, Area]] = field(default_factory=list)
    """Where a reference that is only known from values, such as INDIRECT's, may lead."""
    names: set[str] = field(default_factory=set)
    """In lower case."""
    text: str = ""
    """The formula and the definitions of its names."""


class Dependencies:
    def __init__(self, inventory: Inventory) -> None:
        self._formulas, self._structure = inventory.formulas, inventory.structure
        self._spelling = Spelling(self._structure)
        self._tables = {t.region.name.casefold(): t for t in excel_tables(self._structure)}
        self._headers = {table: self._headers_of(table) for table in self._tables.values()}
        self._reads: dict[Place, Reads] = {}

    def reached_by(self, edits: Iterable[Edit], names: Iterable[str] = ()) -> set[Place]:
        """The formulas that depend on the edits, or on names that were given another value."""
        changed, renamed = _Marks(), {name.casefold() for name in names}
        for edit in edits:
            if isinstance(edit, SetRegion):
                renamed.add(edit.region.name.casefold())
            elif isinstance(edit, SetCells) and (tab := self._structure.worksheet(edit.sheet)):
                for row, values in enumerate(edit.rows, edit.top):
                    for column in range(edit.left, edit.left + len(values)):
                        changed.add(Place(tab, row, column), Place(tab, row, column))
        direct = {place for place in self._formulas if self.reads(place).names & renamed}
        return direct | self._spread(changed, direct, certain=False).keys()

    def following(self, places: Collection[Place], *, certain: bool = False) -> dict[Place, Place]:
        """Each formula that depends on any of these, with one of them on which it does."""
        return self._spread(_Marks(), places, certain) if places else {}

    def _spread(
        self, changed: "_Marks", origins: Iterable[Place], certain: bool
    ) -> dict[Place, Place]:
        def mark(place: Place, origin: Place) -> None:
            for row, column in self._formulas[place].cells():
                changed.add(Place(place.tab, row, column), origin)

        for place in origins:
            mark(place, place)
        reached: dict[Place, Place] = {}
        rest = list(self._formulas)
        while True:
            for place in rest:
                reads = self.reads(place)
                if origin := changed.first(reads.areas + ([] if certain else reads.possible)):
                    reached[place] = origin
                    mark(place, origin)
            if not any(place in reached for place in rest):
                return reached
            # Backwards next time, so that a chain that runs up a sheet takes one pass too.
            rest = [place for place in reversed(rest) if place not in reached]

    def reads(self, place: Place) -> Reads:
        if place not in self._reads:
            formula, reads = self._formulas[place], self._reads.setdefault(place, Reads())
            self._collect(formula.text, place, reads)
            if not formula.text and (area := formula.area):
                # A what-if table has its formulas and trial values above it and to its left.
                edges = Area(area.top - 1, area.left - 1, area.bottom, area.right)
                reads.possible.append((place.tab, edges))
        return self._reads[place]

    def _collect(self, text: str, place: Place, reads: Reads) -> None:
        reads.text += text + "\n"
        sheet, moves = "", False
        for token in TOKEN.finditer(text):
            tab = self._structure.worksheet(split_sheet(sheet + "A1")[0]) if sheet else place.tab
            word = token[0].removesuffix("(").casefold()
            if token["cells"] and tab and (area := parse_area(token[0])):
                reads.areas.append((tab, area))
            elif token["table"] or word in self._tables:
                reads.names.add(word.partition("[")[0])
                reads.areas += self._table_cells(word, place)
            elif word == "indirect" or self._spans_sheets(token):
                reads.possible += [(other, _WHOLE_SHEET) for other in self._structure.tabs]
            elif word in ("offset", ":"):
                moves = True
            elif (token["word"] or token["call"]) and word not in reads.names:
                reads.names.add(word)
                if definition := self._spelling.definition(word, place, tab.index if tab else -1):
                    self._collect(definition, place, reads)
            sheet = token["sheet"] or ""
        if moves:
            reads.possible += [(tab, _WHOLE_SHEET) for tab in {tab for tab, _ in reads.areas}]

    def _spans_sheets(self, token: re.Match[str]) -> bool:
        """As `April:June!B2` and `'Week 1:Week 4'!B2` do."""
        if token["sheet"]:
            return ":" in token[0] and "[" not in token[0]
        is_first = token.string.startswith(":", token.end())
        return is_first and self._structure.worksheet(token[0]) is not None

    def _table_cells(self, reference: str, place: Place) -> Iterator[tuple[Tab, Area]]:
        name = reference.partition("[")[0]
        for table in self._tables.values():
            region, headers = table.region, self._headers[table]
            is_own = table.tab == place.tab and region.left <= place.column <= region.right
            if name == region.name.casefold() or (not name and is_own):
                named = [re.sub("'(.)", r"\1", text) for text in _TABLE_COLUMN.findall(reference)]
                columns = [region.left + headers.index(text) for text in named if text in headers]
                columns = columns or [region.left, region.right]
                top, bottom = region.top, region.bottom
                if "#this row" in reference:
                    top = bottom = place.row
                elif "#totals" in reference or "#all" in reference:
                    bottom += 1
                yield table.tab, Area(top, min(columns), bottom, max(columns))

    def _headers_of(self, table: ExcelTable) -> list[str]:
        root = self._structure.package.tree(table.part)
        columns = markup.find_all(root, "tableColumns/tableColumn")
        return [markup.decoded(column.get("name", "")).casefold() for column in columns]


class _Marks:
    """Changed cells, each with the origin of its change, that can be searched by area."""

    def __init__(self) -> None:
        self._origins: dict[Place, Place] = {}
        self._rows: dict[Tab, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))

    def add(self, cell: Place, origin: Place) -> None:
        if cell not in self._origins:
            self._origins[cell] = origin
            insort(self._rows[cell.tab][cell.column], cell.row)

    def first(self, areas: Iterable[tuple[Tab, Area]]) -> Place | None:
        for tab, area in areas:
            for column, rows in self._rows[tab].items():
                if area.left <= column <= area.right:
                    index = bisect_left(rows, area.top)
                    if index < len(rows) and rows[index] <= area.bottom:
                        return self._origins[Place(tab, rows[index], column)]
        return None
