"""Trades laid out by block. Their headers name them, so the table is declared from its headers."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ucp_xl.cells.book import Book, Cell
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.units import conversion, parse_unit
from ucp_xl.cells.words import as_text, is_blank, label_key, name_key
from ucp_xl.inputs.declare import Field, Table
from ucp_xl.inputs.declared.common import TIME
from ucp_xl.inputs.declared.trades import TRADE_BLOCKS, TRADE_MW, TRADE_PRICE, TRADES
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.tables.evidence import is_called
from ucp_xl.inputs.tables.footers import is_footer
from ucp_xl.inputs.tables.headers import SERIAL_HEADERS, label_and_unit, matches
from ucp_xl.inputs.tables.orientation import TITLE_ROWS
from ucp_xl.inputs.tables.reshape import by_source
from ucp_xl.inputs.tables.series import Series, read_series_block
from ucp_xl.inputs.tables.strips import Block, Strip
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.inputs.tables.time_strips import split_times

PRICE = " price"
"""A trade's name and this is the key of its price. Its MW has the name for a key."""
_PRICE_WORD = re.compile(r"(?i)[ _-]*\b(price|rate|tariff)$")
_UNNAMED = "Trade"


def is_by_block(book: Book, reader: TableReader) -> bool:
    """Whether Trades has a time for each row, in place of a Name with a From and a To."""
    if region := reader.finder.named.get(TRADES.name):
        top = book.rows(region.sheet)[region.top : min(region.bottom + 1, region.top + TITLE_ROWS)]
        rows = [row[region.left : region.right + 1] for row in top]
    else:
        titled = (name for name in book.sheet_names() if is_called(name, TRADES, aliases=False))
        rows = [row for sheet in titled for row in book.rows(sheet)[:TITLE_ROWS]]
    for row in rows:
        keys = {match.field.key for cell in row for match in matches(cell, TRADES.fields)}
        ends = any(label_key(as_text(cell)).startswith(("from", "toblock")) for cell in row)
        if keys & {"name", "kind"} and (ends or keys & {"from", "to"}):
            return False
    return any(time_role(cell) for row in rows for cell in row)


def read_trade_blocks(book: Book, reader: TableReader, name: str, log: Findings) -> Series | None:
    if (block := trade_block(reader, name)) is None:
        return None
    block = replace(block, strips=_a_column_each(block.strips, log))
    return read_series_block(book, block, declared_for(name, value_headers(block)), None, log)


def trade_block(reader: TableReader, name: str) -> Block | None:
    # A sheet is found as one with a column for each source, but read with its columns as they are.
    if name == TRADES.name:
        reader.finder.find(replace(TRADE_BLOCKS, name=name))
    return reader.block(declared_for(name, ()))


def value_headers(block: Block) -> list[Cell]:
    """Without serial numbers, remarks and totals."""
    strips = [
        strip
        for strip in split_times(block, None)[1]
        if not is_blank(strip.header) and label_key(as_text(strip.header)) not in SERIAL_HEADERS
        if not _is_remark(strip)
    ]
    parts = [strip for strip in strips if not _is_total(strip.header)]
    has_mw = any(not _field(strip.header).key.endswith(PRICE) for strip in parts)
    return [strip.header for strip in (parts if has_mw else strips)]


def declared_for(name: str, headers: Iterable[Cell]) -> Table:
    fields: dict[str, Field] = {}
    for field in map(_field, headers):
        fields.setdefault(name_key(field.key), field)
    return replace(TRADE_BLOCKS, name=name, fields=(TIME, *fields.values()), per_source=None)


def _is_remark(strip: Strip) -> bool:
    worded = not all(map(is_blank, strip.cells)) and not any(map(_has_a_figure, strip.cells))
    return worded and not parse_unit(label_and_unit(strip.header)[1])


def _has_a_figure(cell: Cell) -> bool:
    return plain_number(cell) is not None or bool(re.match(r"[-+]?\d", as_text(cell)))


def _is_total(header: Cell) -> bool:
    return is_footer(as_text(header)) or label_key(label_and_unit(header)[0]) == "net"


def _field(header: Cell) -> Field:
    label, unit = label_and_unit(header)
    if _PRICE_WORD.search(label) or (unit and conversion(unit, TRADE_PRICE.unit)):
        name = _PRICE_WORD.sub("", label) or _UNNAMED
        return replace(TRADE_PRICE, key=name + PRICE, label=label, aliases=())
    assert TRADE_BLOCKS.per_source
    name = _UNNAMED if matches(header, [TRADE_MW]) else label
    return replace(TRADE_BLOCKS.per_source, key=name, label=label)


def _a_column_each(strips: Sequence[Strip], log: Findings) -> Sequence[Strip]:
    """A list of Time, Name, MW and Price as two columns for each name."""
    if (columns := by_source(strips, log)) is None:
        return strips
    for price in (strip for strip in strips if matches(strip.header, [TRADE_PRICE])):
        unit = matches(price.header, [TRADE_PRICE])[0].unit or TRADE_PRICE.unit
        rest = [strip for strip in strips if not matches(strip.header, [TRADE_MW, TRADE_PRICE])]
        for strip in by_source([replace(price, header="Available"), *rest], Findings()) or ():
            if not time_role(strip.header):
                columns.append(replace(strip, header=f"{as_text(strip.header)}{PRICE} ({unit})"))
    return columns
