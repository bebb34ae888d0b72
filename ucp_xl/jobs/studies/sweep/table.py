"""The rows of Sweeps: its own columns, and the cells that set a setting or a source's column."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.words import as_text, is_blank, nearest, shown
from ucp_xl.inputs.changes import Change
from ucp_xl.inputs.declare import Field
from ucp_xl.inputs.declared.studies import SWEEPS
from ucp_xl.inputs.fields import NETWORK_TABLES, SOURCE_TABLES, TABLES
from ucp_xl.inputs.settings import SETTINGS
from ucp_xl.inputs.tables.columns import assign, describe, read_column
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.records import Record, read_records
from ucp_xl.inputs.tables.strips import Strip
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.inputs.tables.unread_columns import only_labels

_SETTINGS = tuple(SETTINGS.values())
_COLUMNS = {
    table: tuple(field for field in TABLES[table].fields if field.kind != "name")
    for table in (*SOURCE_TABLES, *NETWORK_TABLES)
}


@dataclass(frozen=True)
class SweepRow:
    own: Record
    cells: list[Strip]
    """Each filled cell under another header, as a strip of one."""


def read_rows(book: Book, log: Findings) -> list[SweepRow]:
    """Rows with a faulty cell are in `log`, and left out, so that all problems come at once."""
    block = TableReader(book, log).block(SWEEPS)
    if block is None or not block.height:
        return []
    found, _ = assign(block.strips, SWEEPS.fields, Findings())
    own = [column.strip for column in found.values() if column.match.factor]
    others = [strip for strip in block.strips if strip not in own and _is_settable(strip, log)]
    records = read_records(book, replace(block, strips=own), SWEEPS, log) if own else None
    if not records:
        log.error(block.corner, "Sweeps needs a Case column, with a name in each row.")
        return []
    by_place = {record.place("case"): record for record in records}
    rows = []
    for index in range(block.height):
        cells = [strip.only([index]) for strip in others if not is_blank(strip.cells[index])]
        place = found["case"].strip.place(index)
        if place not in by_place:
            if cells:
                log.error(place, "Case is blank; expected a name.")
        elif by_place[place].sound:
            rows.append(SweepRow(by_place[place], cells))
    return rows


def _is_settable(strip: Strip, log: Findings) -> bool:
    """Any other column that holds something is an error, unless it only labels the rows."""
    if all(map(is_blank, strip.cells)):
        return False
    if any(_fits(strip, fields) for fields in (_SETTINGS, *_COLUMNS.values())):
        return True
    if not only_labels(strip.header):
        known = [
            f.header for fields in (SWEEPS.fields, _SETTINGS, *_COLUMNS.values()) for f in fields
        ]
        close = nearest(as_text(strip.header)[:200], known)
        advice = f"Did you mean {close}?" if close else "For a remark, head the column Note."
        text = f"{shown(strip.header)} is not a setting or a column of a source. {advice}"
        log.error(strip.header_place, text)
    return False


def _fits(strip: Strip, fields: Sequence[Field]) -> bool:
    return any(match.factor for match in matches(strip.header, fields))


def changes_in(book: Book, cell: Strip, tables: Mapping[str, str], log: Findings) -> list[Change]:
    """`tables` has the table of each source under Applies to, and is empty if that is blank.

    ISTS loss, for one, is both a setting and a column. With sources, it is the column.
    """
    header = shown(cell.header)
    lacking = [name for name, table in tables.items() if not _fits(cell, _COLUMNS[table])]
    is_column = any(_fits(cell, _COLUMNS[table]) for table in {*SOURCE_TABLES, *tables.values()})
    if _fits(cell, _SETTINGS) and not (tables and is_column):
        return _read(book, cell, None, _SETTINGS, log)
    if not tables:
        log.error(cell.place(0), f"{header} needs a source, station or fuel under Applies to.")
    elif lacking:
        text = f"{lacking[0]} is in {tables[lacking[0]]}, which has no column {header}."
        log.error(cell.place(0), text)
        return []
    return [
        change
        for name, table in tables.items()
        for change in _read(book, cell, name, _COLUMNS[table], log)
    ]


def _read(
    book: Book, cell: Strip, source: str | None, fields: Sequence[Field], log: Findings
) -> list[Change]:
    """One header may set two fields, as Ramp does."""
    changes = []
    for column in assign([cell], fields, log)[0].values():
        describe(column, log)
        (value,), faulty = read_column(book, column, log)
        if not faulty:
            changes.append(Change(source, column, value))
    return changes
