"""A report of cleared volumes as columns of TradeBlocks."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import spelled
from ucp_xl.cells.units import conversion
from ucp_xl.cells.words import listed, name_key, shown
from ucp_xl.inputs.assemble.firm_trades import SAYS_BOUGHT, SAYS_SOLD
from ucp_xl.inputs.declared.trades import TRADE_BLOCKS, TRADE_PRICE
from ucp_xl.inputs.merge.parts import Incoming
from ucp_xl.inputs.series.marks import words
from ucp_xl.inputs.series.titles import without_units
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.inputs.tables.trade_blocks import (
    PRICE,
    declared_for,
    read_trade_blocks,
    trade_block,
    value_headers,
)
from ucp_xl.jobs.downloads.choice import choices, plausible, the_one
from ucp_xl.jobs.downloads.gaps import described
from ucp_xl.jobs.downloads.kinds import KINDS, Kind
from ucp_xl.jobs.downloads.report import Offer
from ucp_xl.jobs.downloads.values import own_unit
from ucp_xl.results.wording import number

_MARKETS = {
    "GDAM": r"\b(g ?dam|green day ?ahead)\b",
    "HPDAM": r"\b(hp ?dam|high price day ?ahead)\b",
    "RTM": r"\b(rtm|real ?time)\b",
    "DAM": r"\b(dam|day ?ahead)\b",
}
_UNKNOWN_MARKET = "Cleared"
_FILLER = re.compile(
    r"(?i)\b(cleared|scheduled?|final|volumes?|quantum|quantity|qty|power|energy|mwh?|net|total|"
    r"market|clearing|area|prices?|rates?|mcp|acp|in)\b|[()/+-]"
)
_WHOLE_MARKET = r"\bmcv\b|market clearing volume"


@dataclass(frozen=True)
class TradeColumn:
    offer: Offer
    name: str
    is_price: bool = False

    @property
    def key(self) -> str:
        return self.name + ("", " bought", " sold")[self.sign] + (PRICE if self.is_price else "")

    @property
    def sign(self) -> int:
        """1 for purchases alone, -1 for sales alone, and 0 where each figure has its own sign."""
        title = words(self.offer.title)
        return bool(SAYS_BOUGHT.search(title)) - bool(SAYS_SOLD.search(title))


def trade_columns(
    offers: Sequence[Offer], kind: Kind, column: str | None, name: str, file: str
) -> dict[str, TradeColumn]:
    """By their keys. `column` is the one to take, and `name` its trade's. Raises InputError."""
    prices = [offer for offer in offers if _is_price(offer)]
    volumes = plausible([offer for offer in offers if offer not in prices], kind)
    if not column and any(re.search(_WHOLE_MARKET, words(offer.title)) for offer in offers):
        text = (
            "This has the whole market's volumes, not only yours. For its prices, give --as "
            "market. If one column is your own, give --column and one of these:"
        )
        raise choices(text, [offer.title for offer in offers], file)
    if column or not volumes:
        volumes = [the_one(offers, kind, column, file)]
    parts = [offer for offer in volumes if not re.search(r"\b(net|total)\b", words(offer.title))]
    volumes = parts or volumes
    chosen = [TradeColumn(offer, _name(offer, file)) for offer in volumes]
    names = list(dict.fromkeys(found.name for found in chosen))
    for own in names:
        signs = [found.sign for found in chosen if found.name == own]
        if sorted(signs) not in ([-1], [0], [1], [-1, 1]) or (name and len(names) > 1):
            text = f"{len(volumes)} columns could be meant. Give --column and one of these:"
            raise choices(text, [offer.title for offer in volumes], file)
        its = [offer for offer in prices if name_key(_name(offer, file)) == name_key(own)]
        its = its or (prices if len(names) == 1 else [])
        rates = [TradeColumn(offer, own, True) for offer in its]
        for sign in (1, -1, 0):
            same = [rate for rate in rates if rate.sign == sign]
            chosen += same if len(same) == 1 else []
    named = [replace(found, name=name or found.name) for found in chosen]
    return {found.key: found for found in named}


def _is_price(offer: Offer) -> bool:
    if unit := own_unit(offer):
        return conversion(unit, TRADE_PRICE.unit) is not None
    return bool(re.search(KINDS["market"].likely, words(offer.title)))


def _name(offer: Offer, file: str) -> str:
    """From its header, else from the market that the titles or the file's name give.

    The rest of the file's name plays no part, so that a second copy replaces the first.
    """
    text = without_units(offer.title) if offer.label else ""
    for pattern in (_FILLER, SAYS_BOUGHT, SAYS_SOLD):
        text = pattern.sub(" ", text.replace("_", " "))
    if text.strip():
        return " ".join(text.split())
    frame = offer.pieces[0].frame
    lines = map(words, (*frame.lines, frame.sheet.tab, file))
    said = (name for line in lines for name, known in _MARKETS.items() if re.search(known, line))
    return next(said, _UNKNOWN_MARKET)


def as_trades(
    read: Incoming, columns: Mapping[str, TradeColumn], file: str, log: Findings
) -> Incoming:
    """Each trade's net MW and its price. A blank block is 0, so that it too replaces."""
    values: dict[str, Floats] = {}
    for key, column in columns.items():
        numbers = read.values[key]
        if column.is_price:
            continue
        if column.sign and (numbers > 0).any() and (numbers < 0).any():
            text = f"{shown(column.offer.title)} has both signs; expected one direction."
            raise refusal(text, file)
        mw = np.nan_to_num(column.sign * abs(numbers) if column.sign else numbers)
        values[column.name] = values.get(column.name, 0.0) + mw
    for name in dict.fromkeys(column.name for column in columns.values()):
        mwh = values[name] * read.step / 60
        bought, sold = mwh[mwh > 0].sum(), abs(mwh[mwh < 0].sum())
        log.note("", f"{name} is {bought:,.0f} MWh bought and {sold:,.0f} MWh sold.")
        if (price := _price(read, columns, name, values[name], file)) is not None:
            values[name + PRICE] = price
        elif mwh.any():
            log.warn(file, f"No price was read for {name}. Give it, or check it, in TradeBlocks.")
    if signed := [shown(c.offer.title) for c in columns.values() if not (c.sign or c.is_price)]:
        log.note("", f"In {listed(signed)}, positive is read as bought and negative as sold.")
    log.note("", "Max buy and Max sell in Market apply on top. Set them to what is still open.")
    return replace(read, values=values)


def _price(
    read: Incoming, columns: Mapping[str, TradeColumn], name: str, mw: Floats, file: str
) -> Floats | None:
    """In each block, that of the direction traded. Raises InputError."""
    own = {(c.is_price, c.sign): read.values[key] for key, c in columns.items() if c.name == name}
    if not any(is_price for is_price, _ in own):
        return None
    either = own.get((True, 0), np.full(len(mw), np.nan))
    buying, selling = (own.get((True, sign), either) for sign in (1, -1))
    bought, sold = (np.nan_to_num(own.get((False, sign), 0 * mw)) != 0 for sign in (1, -1))
    if (both := bought & sold & ~np.isclose(buying, selling, equal_nan=True)).any():
        text = (
            f"At {spelled(int(read.starts[both][0]))}, {name} is both bought and sold, at two "
            "prices. Import each direction with its own --column and --name."
        )
        raise refusal(text, file)
    return np.where(mw > 0, buying, np.where(mw < 0, selling, np.fmax(buying, selling)))


def beside_earlier_trades(book: Book, incoming: Incoming, file: str, log: Findings) -> Incoming:
    """With the table declared as the workbook has it, and with its spelling of each name."""
    block, values = trade_block(TableReader(book, Findings()), TRADE_BLOCKS.name), incoming.values
    ours = [f"{key} ({TRADE_PRICE.unit if key.endswith(PRICE) else 'MW'})" for key in values]
    table = declared_for(TRADE_BLOCKS.name, [*(value_headers(block) if block else ()), *ours])
    keys = {name_key(field.key): field.key for field in table.fields[1:]}
    renamed = (declared_for("", [header]).fields[1].key for header in ours)
    values = {keys[name_key(key)]: v for key, v in zip(renamed, values.values(), strict=True)}
    incoming = replace(incoming, table=table, values=values)
    _warn_of_replaced(book, incoming, file, log)
    return incoming


def _warn_of_replaced(book: Book, new: Incoming, file: str, log: Findings) -> None:
    """A later session's report may leave out, or clear on top of, what an earlier one cleared."""
    # Faults in the table are reported by the merge, or by the check that follows it.
    quiet = Findings()
    series = read_trade_blocks(book, TableReader(book, quiet), TRADE_BLOCKS.name, quiet)
    if series is None or not len(series.starts):
        return
    old = Incoming(new.table, series.starts, series.step, series.values)
    for name in (key for key in new.values if key in old.values and not key.endswith(PRICE)):
        mw = np.nan_to_num(old.over(name, new.starts, new.step))
        if (lost := (mw != 0) & (abs(new.values[name] - mw) > 1e-6)).any():
            text = (
                f"This replaces {number(abs(mw[lost]).sum() * new.step / 60)} MWh that {name} "
                f"already had, for {described(new.starts, new.step, lost)}. If that trade also "
                "stands, import its report again with another --name."
            )
            log.warn(file, text)
