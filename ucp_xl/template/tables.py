"""Given tables, filled out with the core tables, and every column and setting that they lack."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ucp_xl.cells.book import Cell, Rows
from ucp_xl.inputs.fields import JOB_TABLES, TABLES, Field
from ucp_xl.inputs.settings import SETTINGS

DECLARED = TABLES | JOB_TABLES
ESSENTIAL = ("Generators", "Contracts", "Demand")
CORE = ("Settings", *ESSENTIAL, "MustTake", "Availability")
"""What every new workbook has. Add table adds any other."""


@dataclass(frozen=True)
class Column:
    header: Cell
    cells: Sequence[Cell]
    field: Field | None
    """None where the header is not a declared one, word for word."""


@dataclass(frozen=True)
class InputTable:
    name: str
    help: str
    columns: Sequence[Column]

    @property
    def height(self) -> int:
        return len(self.columns[0].cells)


def complete_tables(given: Mapping[str, Rows]) -> list[InputTable]:
    """Those that are empty and optional come last."""
    names = dict.fromkeys(["Settings", *DECLARED, *given])
    wanted = [name for name in names if name in CORE or name in given]
    tables = [complete_table(name, given.get(name) or [[]]) for name in wanted]
    return sorted(tables, key=lambda table: not table.height and table.name not in ESSENTIAL)


def setting_named(header: Cell) -> Field | None:
    return next((field for field in SETTINGS.values() if field.header == header), None)


def complete_table(name: str, rows: Rows) -> InputTable:
    declared = DECLARED.get(name)
    if declared is None:
        return InputTable(name, "", _columns(rows, {}, None) or [Column(name, [], None)])
    if declared.layout == "settings":
        rows = _with_every_setting(rows if rows[0] else [declared.headers])
    fields: dict[Cell, Field] = {field.header: field for field in declared.fields}
    # Beside a header in other words, such as Pmax, a blank Max (MW) would be a duplicate.
    if all(header in fields for header in rows[0]) and max(map(len, rows)) == len(rows[0]):
        rows = [list(dict.fromkeys([*rows[0], *fields])), *rows[1:]]
    further = declared.per_source if rows[0][:1] == declared.headers[:1] else None
    return InputTable(name, declared.help, _columns(rows, fields, further))


def _columns(rows: Rows, fields: Mapping[Cell, Field], further: Field | None) -> list[Column]:
    width = max(map(len, rows))
    padded = ([*row, *[None] * (width - len(row))] for row in rows)
    return [
        Column(header, cells, fields.get(header, further))
        for header, *cells in zip(*padded, strict=True)
    ]


def _with_every_setting(rows: Rows) -> Rows:
    header, *body = rows
    given = {row[0]: row for row in body if row}
    if len(header) != 2 or len(given) < len(body) or not all(map(setting_named, given)):
        return rows
    return [header, *(given.get(s.header, [s.header, s.default]) for s in SETTINGS.values())]
