"""The periods to fill: all of Demand, so that any Start can be solved afterwards."""

from collections.abc import Mapping
from typing import Any

from ucp_xl.case import Timeline
from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.times import DAY, to_minutes
from ucp_xl.inputs.area_names import possible_areas
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.assemble.span import dated_demand, span
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.setting_values import read_settings
from ucp_xl.inputs.tables.table_reader import TableReader


def span_to_fill(book: Book, given: Mapping[str, Any], log: Findings | None = None) -> Timeline:
    """Reads no other table, since the book may be incomplete until it is filled."""
    log = log or Findings()
    reader = TableReader(book, log)
    demand = reader.series(TABLES["Demand"], Names(possible_areas(book)))
    log.raise_problems()
    overrides = {"start": given.get("start"), "days": given.get("days"), "period": None}
    timeline = None
    if demand is None:
        log.error(Place(), "There is no Demand yet. Fill it first: it gives the times to fill.")
    else:
        if not demand.dated and not overrides["start"]:
            del overrides["start"]
        settings = read_settings(book, reader.block(TABLES["Settings"]), overrides, log)
        if demand.title_day:
            demand = dated_demand(demand, settings, None, Tables({}, frozenset()), log)
        if not demand.dated and settings["start"] is None:
            text = "Demand has no dates, so its weather is unknown. Set Start, or give --start."
            log.error(demand.place(0, None), text)
        log.raise_problems()
        if not demand.dated:
            demand = demand.from_day(to_minutes(settings["start"]) // DAY * DAY)
        timeline = span(demand, settings, log)
    log.raise_problems()
    assert timeline
    return timeline
