"""A load report is one area's, and goes into that area's column or rows of Demand."""

from dataclasses import replace

from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.area_names import possible_areas
from ucp_xl.inputs.declared.common import AREA
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.merge.parts import Incoming
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.jobs.desk.own_area import chosen_area, own_area


def for_its_area(book: Book, incoming: Incoming, typed: str | None) -> Incoming:
    table = incoming.table
    if table.name != "Demand":
        if typed:
            raise refusal(f"An area is given only for demand, and this goes into {table.name}.")
        return incoming
    reader, mentioned = TableReader(book, Findings()), possible_areas(book)
    block, demand = reader.block(table), reader.series(table, Names(mentioned))
    if not (typed or (demand.areas if demand else reader.records(TABLES["Lines"]))):
        return incoming
    listed = block and any(matches(strip.header, [AREA]) for strip in block.strips)
    if listed and demand and len(demand.areas) == 1 and not typed:
        return incoming
    names = list(dict.fromkeys([*(demand.areas if demand else ()), *mentioned]))
    area = chosen_area(names, typed or own_area(book), "A load report is for")
    by_area = replace(table, per_source=table.field("demand"))
    return replace(incoming, table=by_area, values={area: incoming.values["demand"]})
