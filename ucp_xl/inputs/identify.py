"""Telling the input tables apart by their headers."""

from collections.abc import Sequence

from ucp_xl.cells.book import Cell, Region, Rows
from ucp_xl.cells.times import parse_moment
from ucp_xl.cells.words import Unreadable, is_empty
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.declared.network import SHARES
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.settings import SETTINGS
from ucp_xl.inputs.tables.extent import View
from ucp_xl.inputs.tables.grid import is_grid_header
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.orientation import TITLE_ROWS, header_score, names_sources, oriented
from ucp_xl.inputs.tables.reshape import list_columns


def identify_table(rows: Rows) -> str | None:
    """The name of the table that these cells are, whichever way they run; None if of none."""
    if _joins_places(rows):
        return "Lines"
    side = [row[0] if row else None for row in rows[:3000]]
    labels = [cell for cell in side if not is_empty(cell)]
    found = [fits[0] for row in (*rows[:TITLE_ROWS], side) if (fits := fitting_tables(row))]
    # Any times beside any words fit Availability, so it is the last resort.
    if sure := [name for name in found if name != "Availability"]:
        return sure[0]
    known = sum(bool(matches(label, tuple(SETTINGS.values()))) for label in labels)
    if known * 2 > len(labels):
        return "Settings"
    if found:
        return found[0]
    for table in (TABLES["Demand"], TABLES["Availability"]):
        region = Region("", "", 0, 0, len(rows) - 1, max(map(len, rows), default=0) - 1)
        view, region, top = oriented(View("", rows), region, table)
        if top is not None and (view.turned or is_empty(view.cell(top, 0))):
            return table.name
    return None


def _joins_places(rows: Rows) -> bool:
    """Lines has the headers of Outages, but its From and To are names, not times."""
    if len(rows) < 2 or "Lines" not in fitting_tables(rows[0]):
        return False
    ends = [TABLES["Lines"].field(key) for key in ("from_area", "to_area")]
    first = zip(rows[0], rows[1], strict=False)
    return all(_is_a_name(cell) for header, cell in first if matches(header, ends))


def _is_a_name(cell: Cell) -> bool:
    try:
        parse_moment(cell)
    except Unreadable:
        return isinstance(cell, str) and not is_empty(cell)
    return False


def lists_shares(rows: Rows) -> bool:
    """Whether cells titled Shares are that table. With a price, they are Contracts."""
    price = [TABLES["Contracts"].field("energy_charge")]
    return any(
        header_score(row, SHARES) == len(SHARES.fields) and not any(matches(c, price) for c in row)
        for row in rows[:TITLE_ROWS]
    )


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
            # Orders also has a name and MW, but with a From or a To.
            ordered = any(matches(cell, TABLES["Orders"].fields[1:4]) for cell in header)
            if list_columns(header) and ("block" in roles or not ordered):
                return 4
            worded = all(isinstance(cell, str) for cell in header if not is_empty(cell))
            return 0.5 if worded and names_sources(header) else 0
        fields = fields[1:]
    ranks: dict[str, int] = {}
    spared = set()
    for cell in header:
        for match in matches(cell, fields)[:1]:
            # Energy beside a date alone is a summary of the days.
            daily = match.energy and not {time_role(c) for c in header} - {None, "date"}
            if match.factor and not daily:
                spared.add(match.stands_for)
                ranks[match.field.key] = min(match.rank, ranks.get(match.field.key, match.rank))
    if any(field.required and field.key not in (*ranks, *spared) for field in fields):
        return 0
    if table.one_of and not ranks.keys() & set(table.one_of):
        return 0
    # Outages, orders and limits also have a Name, a From and a To.
    if table.name == "Lines" and not ranks.keys() & {"max_back", "reactance"}:
        return 0.4
    # Orders and Outages also have a name, two times and MW.
    if table.name == "Trades" and "price" not in ranks and ranks.get("kind") != 0:
        return 0
    required = sum(field.required for field in fields)
    return len(ranks) + required / 10 + sum(rank == 0 for rank in ranks.values()) / 100
