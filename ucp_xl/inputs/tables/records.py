"""A table with one thing to a row."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ucp_xl.cells.book import Book, Region
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.limits import MAX_RECORDS
from ucp_xl.cells.times import proves_month_first
from ucp_xl.cells.words import is_blank, shown
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.fields import SOURCE_TABLES
from ucp_xl.inputs.series.time_column import say_day_first
from ucp_xl.inputs.tables import stations
from ucp_xl.inputs.tables.columns import Column, read_column, read_columns
from ucp_xl.inputs.tables.out_of_use import Remark, remarks
from ucp_xl.inputs.tables.own_columns import readable
from ucp_xl.inputs.tables.paired import paired
from ucp_xl.inputs.tables.strips import Block, TitleDay
from ucp_xl.inputs.tables.values import Value


@dataclass(frozen=True)
class Record:
    values: Mapping[str, Value]
    index: int
    columns: Mapping[str, Column]
    sound: bool
    """False if a cell of the row was at fault, and has been reported."""
    title_day: TitleDay | None = None
    row_name: str | None = None
    """The name in the sheet, where this is one of the like units that a row stands for."""
    remark: Remark | None = None
    """Words beside a source, in a column that is not read, which say that it cannot run."""

    def __getitem__(self, key: str) -> Any:
        """In the declared unit. A blank is the field's default, or None."""
        return self.values[key]

    def place(self, key: str = "name") -> Place:
        """The field's cell or, if it has no column, the row's first."""
        return (self.columns.get(key) or next(iter(self.columns.values()))).strip.place(self.index)


@dataclass(frozen=True)
class Records:
    region: Region
    whole: Region
    """The region with the headed columns at its sides that are not read."""
    columns: Mapping[str, Column]
    rows: Sequence[Record]
    joined: tuple["Records", ...] = ()
    """Where several tables are read as one. `region` and `columns` are then the first's."""

    @property
    def parts(self) -> tuple["Records", ...]:
        return self.joined or (self,)

    def __iter__(self) -> Iterator[Record]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)


def read_records(book: Book, block: Block, table: Table, log: Findings) -> Records | None:
    """None, with errors, if the table cannot be read at all."""
    if block.height > MAX_RECORDS:
        text = f"{table.name} has {block.height:,} rows; the most is {MAX_RECORDS:,}."
        log.error(block.corner, text)
        return None
    if not block.height:
        return Records(block.region, block.region, {}, [])
    strips, absorbed = paired(block.strips, table, log)
    strips = readable(book, strips, table, log)
    found = read_columns(block, table, strips, table.fields, log)
    if found is None:
        return None
    filled = [
        index
        for index in range(block.height)
        if not all(is_blank(column.strip.cells[index]) for column in found.values())
    ]
    columns = {
        field.key: replace(found[field.key], strip=found[field.key].strip.only(filled))
        for field in table.fields
        if field.key in found
    }
    dated = [c for c in columns.values() if c.match.field.kind in ("time", "date")]
    month_first = proves_month_first(cell for column in dated for cell in column.strip.cells)
    if month_first:
        log.note(block.corner, "The dates are read month first, as some of them must be.")
    else:
        say_day_first([column.strip for column in dated], log)
    defaults: dict[str, Value] = {field.key: field.default for field in table.fields}
    rows = [defaults.copy() for _ in filled]
    unsound: set[int] = set()
    spared = {column.match.stands_for for column in columns.values()}
    of_units = {"units", "gross"} <= defaults.keys()
    counts = stations.take_counts(columns, log) if of_units else {}
    by_unit: dict[str, list[list[Value]]] = {}
    for key, column in columns.items():
        each_unit = column.match.field.each_unit
        read = [
            read_column(book, part, log, month_first, optional=key in spared)
            for part in (stations.each_unit(column) if each_unit else [column])
        ]
        unsound = unsound.union(*(faulty for _, faulty in read))
        if each_unit:
            by_unit[key] = [values for values, _ in read]
        for row, value in zip(rows, read[0][0], strict=True):
            if value is not None:
                row[key] = value
    _name_numbered_units(rows, columns, log)
    if of_units:
        unsound |= stations.set_counts(rows, counts, columns, log)
        unsound |= stations.set_max(rows, columns, unsound, log)
    for key, column in columns.items():
        _warn_of_bare_percent(rows, column, log)
        for row in rows if column.match.relative else ():
            share, whole = row[key], row[column.match.field.percent_of]
            if isinstance(share, float) and isinstance(whole, float):
                row[key] = share * whole / 100
    unsound |= _shares_from_mw(rows, columns, log)
    unread = [strip for strip in strips if all(strip is not c.strip for c in found.values())]
    said = remarks(unread, filled) if table.name in SOURCE_TABLES else {}
    records = []
    for index, row in enumerate(rows):
        like = stations.like_units(row, index, columns, by_unit, log) if of_units else [row]
        called = str(row["name"]) if len(like) > 1 else None
        sound = index not in unsound
        records += [
            Record(one, index, columns, sound, block.title_day, called, said.get(index))
            for one in like
        ]
    used = [*(column.strip for column in columns.values()), *absorbed]
    headed = [strip for strip in block.strips if not is_blank(strip.header)]
    return Records(block.around(used), block.around(headed), columns, records)


def _warn_of_bare_percent(rows: Sequence[dict[str, Value]], column: Column, log: Findings) -> None:
    """A technical minimum is as often 55% as 55 MW, and the header does not always say."""
    field = column.match.field
    if column.match.unit or not field.percent_of or field.unit != "MW":
        return
    pairs = [(row[field.key], row[field.percent_of]) for row in rows]
    sizes = [(a, b) for a, b in pairs if isinstance(a, float) and isinstance(b, float) and a]
    if all(40 <= part <= 75 for part, _ in sizes) and any(a < b / 4 for a, b in sizes):
        text = (
            f"{shown(column.strip.header)} has no unit, and is read in MW, but its figures look "
            "like percentages. Put (%) or (MW) in the header."
        )
        log.warn(column.strip.header_place, text)


def _shares_from_mw(
    rows: Sequence[dict[str, Value]], columns: Mapping[str, Column], log: Findings
) -> set[int]:
    """Makes percentages of shares given in MW, and returns the rows where one is too large."""
    faulty = set()
    for key, column in columns.items():
        field = column.match.field
        for index, row in enumerate(rows if field.part_of and column.match.stands_for else ()):
            if row[field.part_of] is None:
                # With no Capacity, the share is all that is known of the station.
                row[field.part_of] = row[key]
            part, whole = row[key], row[field.part_of]
            if not (isinstance(part, float) and isinstance(whole, float)):
                continue
            row[key] = part / whole * 100 if whole else 0.0
            if part > whole:
                most = f"{whole:g}, the {field.part_of.title()}"
                text = f"{field.header} is {part:g}; expected at most {most}."
                log.error(column.strip.place(index), text)
                faulty.add(index)
    return faulty


def _name_numbered_units(
    rows: Sequence[dict[str, Value]], columns: Mapping[str, Column], log: Findings
) -> None:
    """Units numbered from 1 in each station are called by station and number."""
    if not {"name", "station"} <= columns.keys() or len({row["name"] for row in rows}) == len(rows):
        return
    if all(str(row["name"]).isdigit() and row["station"] for row in rows):
        for row in rows:
            row["name"] = f"{row['station']} {row['name']}"
        text = f"Each unit is called by its station and number, such as {rows[0]['name']}."
        log.note(columns["name"].strip.header_place, text)
