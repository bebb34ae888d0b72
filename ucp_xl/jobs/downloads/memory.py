"""The Downloads table: directions that were given once, for tomorrow's file too."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ucp_xl.cells.book import Book, Cell
from ucp_xl.cells.edits import Edit, SetCells, SetRegion
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.findings import Place
from ucp_xl.cells.words import listed, name_key, shown
from ucp_xl.inputs.declared.downloads import DOWNLOADS
from ucp_xl.inputs.merge.fresh import new_table
from ucp_xl.inputs.merge.parts import has_formula
from ucp_xl.inputs.merge.room import NoRoom, Room
from ucp_xl.inputs.reader import read_table
from ucp_xl.inputs.series.titles import MONTH
from ucp_xl.inputs.tables.records import Record
from ucp_xl.jobs.downloads.directions import Directions
from ucp_xl.jobs.downloads.kinds import KINDS, Kind

_DATED = re.compile(
    rf"(?:(?<![a-z]){MONTH}(?=[-_. ]*\d))?[-_. ]*\d+(?:[-_. ]*{MONTH}(?![a-z]))?", re.IGNORECASE
)
_COPY_NUMBER = re.compile(r" ?\(\d+\)$")


@dataclass(frozen=True)
class Remembered:
    """The rows of one kind of download that have the same File."""

    pattern: str
    rows: Sequence[Record]
    directions: Directions

    @property
    def place(self) -> Place:
        return self.rows[0].place("kind")

    def is_for(self, file: str) -> bool:
        pattern = ".*".join(map(re.escape, re.split(r"\*+", self.pattern)))
        stem, dot, extension = file.rpartition(".")
        names = (file, _COPY_NUMBER.sub("", stem) + dot + extension)
        return any(re.fullmatch(pattern, name, re.IGNORECASE) for name in names)


def file_pattern(file: str) -> str:
    """The name with * for its date, so that tomorrow's fits too: load*.csv."""
    stem, dot, extension = file.rpartition(".") if "." in file else (file, "", "")
    return re.sub(r"\*+", "*", _DATED.sub("*", _COPY_NUMBER.sub("", stem))) + dot + extension


class Memory:
    def __init__(self, book: Book, kind: Kind) -> None:
        """Raises InputError."""
        self._book, self._kind = book, kind
        self._table = read_table(book, DOWNLOADS)
        by_file: dict[str, list[Record]] = {}
        for row in self._table or ():
            if name_key(row["kind"]) not in KINDS:
                text = f"Import as is {shown(row['kind'])}; expected {listed(KINDS, 'or')}."
                raise InputError([row.place("kind").problem(text)])
            if name_key(row["kind"]) == kind.name:
                by_file.setdefault(row["file"] or "*", []).append(row)
        entries = [Remembered(file, rows, self._read(rows)) for file, rows in by_file.items()]
        self.entries = sorted(entries, key=lambda entry: -len(entry.pattern))
        """The most particular File first."""

    def _read(self, rows: Sequence[Record]) -> Directions:
        directions = Directions()
        for row in rows:
            if row["source"] and not row["column"]:
                text = f"The row for {row['source']} has no Column; expected a header or a letter."
                raise InputError([row.place("column").problem(text)])
            period = row["period"] and int(row["period"])
            own = Directions(row["sheet"], row["range"], row["column"], row["unit"], period)
            if row["source"]:
                own = replace(own, column=None, sources={row["source"]: row["column"]})
            if fault := own.fault(self._kind):
                key, text = fault
                raise InputError([row.place(key).problem(f"{DOWNLOADS.field(key).label} {text}")])
            directions = own.over(directions)
        return directions

    def edits(self, directions: Directions, file: str, old: Remembered | None) -> list[Edit]:
        """Writes the directions in place of the old ones. Raises NoRoom."""
        pattern = old.pattern if old else file_pattern(file)
        common: dict[str, Cell] = {"kind": self._kind.name, "file": pattern}
        rows = [common | {"source": s, "column": c} for s, c in directions.sources.items()]
        general: dict[str, Cell] = {
            "sheet": directions.sheet,
            "range": directions.range,
            "column": directions.column,
            "unit": directions.unit,
            "period": directions.period,
        }
        if any(general.values()):
            rows.insert(0, common | general)
        lines = [[row.get(field.key) for field in DOWNLOADS.fields] for row in rows]
        if self._table is None:
            return new_table(self._book, DOWNLOADS.name, [[*DOWNLOADS.headers], *lines])
        return self._in_place(lines, old.rows if old else ())

    def _in_place(self, lines: list[list[Cell]], old: Sequence[Record]) -> list[Edit]:
        assert self._table is not None
        region, book = self._table.region, self._book
        header = book.rows(region.sheet)[region.top][region.left :][: len(DOWNLOADS.fields)]
        if list(header) != DOWNLOADS.headers:
            raise NoRoom("does not have its usual headers in their usual order")
        rows = [row.place("kind").row for row in old]
        first_free = max((row.place("kind").row for row in self._table), default=region.top) + 1
        added = max(len(lines) - len(rows), 0)
        if added:
            Room(book, region, []).add_rows(first_free, added)
        rows += range(first_free, first_free + added)
        columns = range(region.left, region.left + len(DOWNLOADS.fields))
        if any(has_formula(book, Place(region.sheet, r, c)) for r in rows for c in columns):
            raise NoRoom("has a formula in that file's row")
        blank: list[Cell] = [None] * len(DOWNLOADS.fields)
        lines = lines + [blank] * (len(rows) - len(lines))
        edits: list[Edit] = [
            SetCells(region.sheet, row, region.left, [line])
            for row, line in zip(rows, lines, strict=True)
        ]
        grown = replace(region, bottom=max(region.bottom, *rows), right=columns[-1])
        return [*edits, SetRegion(grown)]
