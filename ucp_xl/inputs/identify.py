"""Telling the input tables apart by their headers."""

from collections.abc import Sequence

from ucp_xl.inputs.book import Cell, Rows
from ucp_xl.inputs.cells.words import is_empty
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.settings import SETTINGS
from ucp_xl.inputs.tables.block import TITLE_ROWS
from ucp_xl.inputs.tables.grid import is_grid_header
from ucp_xl.inputs.tables.headers import matches, time_role


def identify_table(rows: Rows) -> str | None:
    """The name of the table that these cells are, whichever way they run; None if of none."""
    width = max(map(len, rows), default=0)
    sides = [
        [row[n] if n < len(row) else None for row in rows[:3000]] for n in range(min(width, 2))
    ]
    settings = tuple(SETTINGS.values())
    labels = [cell for side in sides[:1] for cell in side if not is_empty(cell)]
    found = [fits[0] for row in (*rows[:TITLE_ROWS], *sides[:1]) if (fits := fitting_tables(row))]
    if found[:1] == ["Availability"] and "Demand" in found:
        return "Demand"
    if found:
        return found[0]
    known = sum(bool(matches(label, settings)) for label in labels)
    return "Settings" if width >= 2 and known * 2 > len(labels) else None


def fitting_tables(header: Sequence[Cell]) -> list[str]:
    """The tables that have all their required columns in this row, the likeliest first."""
    if not any(isinstance(cell, str) for cell in header):
        return []
    scores = {name: _fit(header, table) for name, table in TABLES.items()}
    return sorted((name for name in scores if scores[name] > 0), key=lambda name: -scores[name])


def _fit(header: Sequence[Cell], table: Table) -> float:
    fields = table.fields
    if table.layout == "series":
        if table.name == "Demand" and is_grid_header(header, table):
            return 1
        roles = {time_role(cell) for cell in header}
        if not roles - {None, "end"}:
            return 0
        if table.per_source:
            others = [cell for cell in header if not is_empty(cell) and not time_role(cell)]
            return 0.5 if others and all(isinstance(cell, str) for cell in others) else 0
        fields = fields[1:]
    ranks: dict[str, int] = {}
    for cell in header:
        for match in matches(cell, fields):
            if match.factor:
                ranks[match.field.key] = min(match.rank, ranks.get(match.field.key, match.rank))
    if any(field.required and field.key not in ranks for field in fields):
        return 0
    if table.one_of and not ranks.keys() & set(table.one_of):
        return 0
    required = sum(field.required for field in fields)
    return len(ranks) + required / 10 + sum(rank == 0 for rank in ranks.values()) / 100
