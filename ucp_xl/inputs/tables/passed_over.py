"""Telling the user of each table that looks like an input, and is not read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ucp_xl.cells.addresses import address
from ucp_xl.cells.book import Cell, Region, Rows
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.units import conversion
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.declared.common import CAPACITY, NAME
from ucp_xl.inputs.fields import SOURCE_TABLES, TABLES
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.settings import SETTINGS
from ucp_xl.inputs.tables.discover import TableFinder
from ucp_xl.inputs.tables.evidence import is_set_aside
from ucp_xl.inputs.tables.extent import View, covers
from ucp_xl.inputs.tables.headers import matches, splits
from ucp_xl.inputs.tables.scan import runs, tables_on
from ucp_xl.inputs.tables.survey import shared_names
from ucp_xl.inputs.tables.unread_columns import is_figure

_NOT_SUPPLY = re.compile(r"(?i)load|demand|peak|loss|flow|drawa?l")
_NUMERAL = re.compile(r"\d[\d,.:/x -]*(\w{1,3}[\d -]*)?")
_TO_QUIET = "If it is no input, begin its sheet's name with Note."


def report_passed_over(finder: TableFinder, log: Findings) -> None:
    """Call it once every table has been looked for."""
    survey = finder.survey
    for sheet in survey.book.sheet_names():
        if survey.is_other(Region("", sheet, -1, -1, -1, -1)):
            continue
        settled = [region for region in survey.taken if region.sheet == sheet]
        try:
            top = View(sheet, _without(settled, survey.glance(sheet).rows))
        except InputError as error:
            log.warn(sheet, f"This sheet could not be searched for inputs. {error}")
            continue
        if all(map(_is_prose, (cell for row in top.rows for cell in row))):
            continue
        for region, fits in survey.scanned.get(sheet) or tables_on(top):
            free = survey.is_free(region) and survey.is_free(replace(region, top=region.top + 1))
            if not free or survey.is_other(region) or _report(finder, region, TABLES[fits[0]], log):
                settled.append(region)
        for region in _lists_of_sources(top):
            if not covers(settled, region.top + 1, region.left, region.right):
                settled.append(region)
                if not survey.is_other(region):
                    _report_sources(finder, region, None, log)


def _is_prose(cell: Cell) -> bool:
    """Blank, or text that is neither a figure nor a date. A sheet of these holds no input."""
    return cell is None or (isinstance(cell, str) and not _NUMERAL.fullmatch(cell.strip()))


def _without(regions: Sequence[Region], rows: Rows) -> Rows:
    """With the regions' cells blank, which saves searching them."""
    blanked = [list(row) for row in rows]
    for region in regions:
        columns = slice(region.left, region.right + 1)
        for row in blanked[region.top : region.bottom + 1]:
            row[columns] = [None] * len(row[columns])
    return blanked


def _report(finder: TableFinder, region: Region, table: Table, log: Findings) -> bool:
    """False if the region turns out not to be like the table."""
    survey = finder.survey
    if table.name in SOURCE_TABLES:
        _report_sources(finder, region, table if survey.has_evidence(region, table) else None, log)
        return True
    if not finder.is_about_sources(region, table):
        return False
    if table.layout == "settings":
        labels = survey.names_in(region, table.fields[:1])
        if not any(matches(label, tuple(SETTINGS.values())) for label in labels):
            return False
    if read := finder.find(table):
        likely = table.name == "Demand" and not finder.names_only
        how = f"put its rows in {address(read[0])}"
    else:
        likely = table.name != "Market" and not finder.names_only
        how = f"select it with its header, and type {table.name} in the Name Box"
    text = f"This looks like {table.name}, and is not read. To use it, {how}."
    if (likely or survey.has_evidence(region, table)) and not is_set_aside(region.sheet):
        log.warn(address(region), f"{text} {_TO_QUIET}")
    else:
        log.note(address(region), text)
    return True


def _report_sources(
    finder: TableFinder, region: Region, table: Table | None, log: Findings
) -> None:
    names = finder.survey.names_in(region)
    if region.bottom == region.top:
        return
    if names == shared_names(names, finder.source_names()):
        log.note(address(region), "This lists sources that are read elsewhere, and is not read.")
        return
    if table is None:
        what, name = "a list of sources", "Generators, Contracts, MustTake or Storage"
        name += " (with _More after it, if that name is in use)"
    else:
        what, name = table.name, finder.free_name(region, table)
    text = (
        f"This looks like {what}, and is not read. To use it, select it with its header, and "
        f"type {name} in the Name Box. {_TO_QUIET}"
    )
    log.warn(address(region), text)


def _lists_of_sources(view: View) -> Iterator[Region]:
    """A header with a name and a size in MW, and figures under it, whatever else it lacks."""
    for top, row in enumerate(view.rows):
        if not any(matches(cell, [NAME]) for cell in row):
            continue
        for left, right in runs(row):
            header = row[left : right + 1]
            region = Region("", view.sheet, top, left, top, right)
            while not view.is_empty(region.bottom + 1, region):
                region = replace(region, bottom=region.bottom + 1)
            sizes = [
                view.cell(below, column)
                for column, cell in enumerate(header, left)
                if _is_size(cell)
                for below in range(top + 1, region.bottom + 1)
            ]
            timed = any(time_role(cell) in ("hour", "block") for cell in header)
            named = any(matches(cell, [NAME]) for cell in header)
            if named and not timed and any(map(is_figure, sizes)):
                yield region


def _is_size(header: Cell) -> bool:
    if not isinstance(header, str) or _NOT_SUPPLY.search(header):
        return False
    units = (unit or label for label, unit in splits(header[:200]))
    return any(conversion(unit, "MW") for unit in units) or bool(matches(header, [CAPACITY]))
