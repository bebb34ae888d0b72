"""A series for several areas: a column headed by each one's name, or an Area column."""

from collections.abc import Sequence
from dataclasses import replace

from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.words import as_text, is_blank, name_key, shown
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.declared.common import AREA
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.tables.columns import Column, read_columns
from ucp_xl.inputs.tables.footers import is_footer
from ucp_xl.inputs.tables.headers import Match, label_and_unit, match_in, matches
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.reshape import Listing
from ucp_xl.inputs.tables.source_columns import source_named
from ucp_xl.inputs.tables.strips import Block, Strip
from ucp_xl.inputs.tables.unread_columns import holds_figures

Columns = dict[str, Column]
Listed = dict[str, tuple[Place, list[Strip] | None]]
"""Each area's cell and its columns. An only area has the table's own."""
_ONE_IMPORT_LIMIT = "Import limit is for all the areas together. Put one area's limit in Corridors."


def area_key(key: str, area: str) -> str:
    """Where a series keeps one area's values of a field."""
    return f"{key} of {area}"


def side_by_side(block: Block, table: Table, log: Findings) -> tuple[Block, Listed]:
    """A table with an Area column as its times once over, and each area's columns."""
    areas = next((s for s in block.strips if matches(s.header, [AREA])), None)
    others = [strip for strip in block.strips if strip is not areas]
    if areas is None or all(map(is_blank, areas.cells)):
        return replace(block, strips=others), {}
    several = len({name_key(cell) for cell in areas.cells if not is_blank(cell)}) > 1
    if table.name == "Demand" and (several or is_blank(areas.cells[0])) and _once_each(others):
        log.warn(areas.header_place, "Area is not used, because each time has only one row.")
        return replace(block, strips=others), {}
    if is_blank(areas.cells[0]):
        log.error(areas.place(0), "Area is blank; expected the name of an area.")
    if not several:
        return replace(block, strips=others), {as_text(areas.cells[0]): (areas.place(0), None)}
    listing = Listing(others, areas, log)
    values = [strip for strip in others if not time_role(strip.header)]
    listed: Listed = {
        name: (listing.place(name), [listing.cells_of(name, strip) for strip in values])
        for name in listing.names
    }
    return replace(block, strips=listing.times, grid=True), listed


def _once_each(strips: Sequence[Strip]) -> bool:
    timed = [strip.filled_down().cells for strip in strips if time_role(strip.header)]
    times = list(zip(*timed, strict=True))
    return len(set(times)) == len(times)


def area_columns(
    block: Block,
    table: Table,
    rest: Sequence[Strip],
    listed: Listed,
    known: Names | None,
    log: Findings,
) -> tuple[Columns, dict[str, Place]]:
    """The columns by field, or by `area_key`; and each area, with the cell that names it."""
    fields, places = table.fields[1:], {area: place for area, (place, _) in listed.items()}
    if table.name != "Demand":
        for place in list(places.values())[1:2]:
            log.error(place, f"{table.name} has a second area here; expected one in every row.")
        strips = next((own for _, own in listed.values() if own), rest)
        return read_columns(block, table, strips, fields, log) or {}, places
    found: dict[str, Columns] = {}
    whole: Columns = {}
    for area, (_, own) in listed.items():
        # All have the same headers, of which once is enough to say.
        shown_as, told = replace(block, strips=own or rest), Findings() if found else log
        found[area] = read_columns(shown_as, table, own or rest, fields, told) or {}
        if limit := found[area].pop("import_limit", None):
            _keep_import_limit(limit, whole, len(listed), log)
    if not listed:
        found, rest = _headed(rest, table, known, log) if known else ({}, rest)
        places = {area: own["demand"].strip.header_place for area, own in found.items()}
        wanted = [field for field in fields if not (found and field.key == "demand")]
        whole = read_columns(block, table, rest, wanted, log) or {}
    each = {area_key(key, area): c for area, own in found.items() for key, c in own.items()}
    return whole | each, places


def _keep_import_limit(limit: Column, whole: Columns, areas: int, log: Findings) -> None:
    if areas == 1:
        whole["import_limit"] = limit
    elif not all(map(is_blank, limit.strip.cells)):
        log.error(limit.strip.header_place, _ONE_IMPORT_LIMIT)


def _headed(
    strips: Sequence[Strip], table: Table, known: Names, log: Findings
) -> tuple[dict[str, Columns], list[Strip]]:
    """Demand's columns that are headed by an area, and the rest.

    Any column of figures that is no field is an area's, once one is known to be.
    """
    named = {strip: source_named(strip.header, known) for strip in strips}
    worded = {s: area_and_field(s, table, known) for s, (name, _) in named.items() if not name}
    headed = {name for name, _ in named.values() if name}
    headed |= {each[0] for each in worded.values() if each and each[1].field.key == "demand"}
    total = [strip for strip in strips if matches(strip.header, [table.field("demand")])]
    if not headed or (len(headed) == 1 and any(map(holds_figures, total))):
        return {}, list(strips)
    named = {strip: reading for strip, reading in named.items() if strip not in total}
    found: dict[str, Columns] = {}
    rest = []
    for strip, (name, unit) in named.items():
        header = as_text(strip.header)
        if name is None:
            label, unit = label_and_unit(header)
            name = label if _may_be_an_area(strip, table) else None
        match = match_in(replace(table.field("demand"), label=name or ""), 0, unit)
        name, match = worded.get(strip) or (name, match)
        if name is None or not (match.factor or named[strip][0] or worded[strip]):
            rest.append(strip)
        elif (key := match.field.key) == "import_limit":
            log.error(strip.header_place, _ONE_IMPORT_LIMIT)
        elif key in found.get(name, ()):
            first = found[name][key].strip.header_place
            log.error(strip.header_place, f"{name} has two columns: this one and {first}.")
        elif match.factor is None:
            text = f"The unit in {shown(header)} cannot be converted; expected {name} (MW)."
            log.error(strip.header_place, text)
        else:
            found.setdefault(name, {})[key] = Column(strip, match)
    for name in [name for name, own in found.items() if "demand" not in own]:
        text = f"{name} has a reserve here, but no column of demand. Give it one, even of 0."
        log.error(next(iter(found.pop(name).values())).strip.header_place, text)
    for strip in filter(holds_figures, total):
        _check_sum(strip, [own["demand"].strip for own in found.values()], log)
    return found, rest


def _check_sum(total: Strip, parts: list[Strip], log: Findings) -> None:
    """A whole that is more than its areas may hold the demand of one that has no column."""
    for row, cell in enumerate(total.cells):
        whole, summed = plain_number(cell), sum(plain_number(p.cells[row]) or 0 for p in parts)
        if whole is not None and abs(whole - summed) > 0.01 * whole:
            text = (
                f"{shown(total.header)} is {whole:g} here, but the areas add up to {summed:g}. "
                "Only the areas' columns are read."
            )
            log.warn(total.place(row), text)
            return
    log.note(total.header_place, f"{shown(total.header)} is taken for a sum, and not read.")


def area_and_field(strip: Strip, table: Table, known: Names) -> tuple[str, Match] | None:
    """The area and the field in a header such as `North load (MW)` or `Reserve North`."""
    label, unit = label_and_unit(strip.header)
    words = [] if matches(strip.header, table.fields) else label.replace("_", " ").split()
    for cut in range(1, len(words)):
        parts = " ".join(words[:cut]), " ".join(words[cut:])
        for area, what in (parts, parts[::-1]):
            fields = matches(f"{what} ({unit})" if unit else what, table.fields[1:])
            if fields and (name := known.find(area)):
                return name, fields[0]
    return None


def _may_be_an_area(strip: Strip, table: Table) -> bool:
    numbered = plain_number(strip.header) is not None
    other = matches(strip.header, table.fields) or is_footer(strip.header) or strip.outside
    return not other and (numbered or holds_figures(strip))
