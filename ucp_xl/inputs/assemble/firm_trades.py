"""Trades and TradeBlocks as the trades of a case."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Timeline, Trade
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.times import to_minutes
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.cells.words import name_key, shown
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.assemble.span import dated_over, interval
from ucp_xl.inputs.declared.trades import TRADE_BLOCKS
from ucp_xl.inputs.fields import SOURCE_TABLES
from ucp_xl.inputs.tables.records import Record
from ucp_xl.inputs.tables.series import Series
from ucp_xl.inputs.tables.trade_blocks import PRICE

UNDATED = "This trade has no date, so it holds on whichever day is scheduled."
SAYS_SOLD = re.compile(r"(?i)\b(sales?|sell\w*|sold|export\w*)\b")
SAYS_BOUGHT = re.compile(r"(?i)\b(buy\w*|bought|purchase[sd]?|import\w*)\b")


@dataclass(frozen=True)
class _Part:
    """A row of Trades, or a column by block."""

    trade: Trade
    given: Bools
    place: Place
    unpriced: bool
    replaces: bool = False


def build_trades(
    tables: Tables, by_block: Sequence[Series], span: Timeline, timeline: Timeline, log: Findings
) -> tuple[Trade, ...]:
    """One for each name that has any power in the timeline."""
    parts = [*_rows(tables, span, timeline, log)]
    parts += [part for series in by_block for part in _columns(series, timeline, log)]
    sources = {name_key(row["name"]): row for name in SOURCE_TABLES for row in tables.rows[name]}
    trades: dict[str, Trade] = {}
    for part in parts:
        key = name_key(part.trade.name)
        if key in sources:
            text = f"{shown(part.trade.name)} is also the name at {sources[key].place()}"
            log.error(part.place, f"{text}; expected a name that no source has.")
        elif key in trades:
            trades[key] = _together(trades[key], part, log)
        elif part.trade.mw.any():
            trades[key] = part.trade
        _remark(part, log)
    return tuple(trades.values())


def check_trade_areas(case: Case, by_block: Sequence[Series], log: Findings) -> None:
    """A column by block cannot say where it connects."""
    unplaced = {name_key(trade.name) for trade in case.trades if case.areas and not trade.area}
    for series in by_block:
        for name in (name for name in series.values if name_key(name) in unplaced):
            text = f"{name} has no Area. Give it a row in Trades, with From, To, MW and Area."
            log.error(series.place(0, name), text)


def _together(earlier: Trade, part: _Part, log: Findings) -> Trade:
    kept = ~(part.given & part.replaces)
    if earlier.mw[~kept].any():
        text = (
            f"Trades also has {earlier.name} for these times. The figures here are used in its "
            "place. If they are two trades, rename one."
        )
        log.warn(part.place, text)
    return replace(
        earlier,
        mw=earlier.mw * kept + part.trade.mw,
        hourly_cost=earlier.hourly_cost * kept + part.trade.hourly_cost,
    )


def _remark(part: _Part, log: Findings) -> None:
    name, mw = part.trade.name, part.trade.mw
    words = f"{name} {part.trade.kind}"
    sold, bought = SAYS_SOLD.search(words), SAYS_BOUGHT.search(words)
    if sold and not bought and (mw > 0).any():
        log.warn(part.place, f"{name} is positive, so it is read as bought. A sale is negative.")
    if bought and not sold and (mw < 0).any():
        log.warn(part.place, f"{name} is negative, so it is read as sold. A purchase is positive.")
    if part.unpriced and mw.any() and "bank" not in words.lower():
        log.warn(part.place, f"{name} has no price here, so the total cost leaves it out.")


def _rows(tables: Tables, span: Timeline, timeline: Timeline, log: Findings) -> Iterator[_Part]:
    """A trade that covers part of a period counts for its energy."""
    edges = to_minutes(timeline.start) + np.arange(timeline.periods + 1) * timeline.minutes
    outside = []
    for row in tables.sound("Trades"):
        if not (times := interval(row, ("from", "to"), span, log)):
            continue
        share = np.diff(np.clip(edges, *times)) / timeline.minutes
        if not share.any():
            outside.append(row.place())
        elif not hasattr(row["from"], "date"):
            log.note(row.place("from"), UNDATED)
        mw: Floats = share.astype(float) * _signed_mw(row, log)
        cost = mw * (row["price"] or 0.0) * KWH_PER_MWH
        trade = Trade(name=row["name"], kind=row["kind"] or "", mw=mw, hourly_cost=cost)
        yield _Part(trade, share > 0, row.place(), unpriced=row["price"] is None)
    if outside:
        others = f", as are {len(outside) - 1:,} more" if outside[1:] else ""
        log.note(outside[0], f"This trade is outside the span{others}.")


def _signed_mw(row: Record, log: Findings) -> float:
    mw, side = float(row["mw"]), row["side"]
    if not side:
        return mw
    sold, bought = bool(SAYS_SOLD.search(side)), bool(SAYS_BOUGHT.search(side))
    if sold == bought:
        log.error(row.place("side"), f"Buy or sell is {shown(side)}; expected Buy or Sell.")
    elif bought and mw < 0:
        log.error(row.place("mw"), f"MW is {mw:g}, which is a sale, but this says {shown(side)}.")
    return -abs(mw) if sold else mw


def _columns(series: Series, timeline: Timeline, log: Findings) -> Iterator[_Part]:
    """A time with no row has no trade."""
    if not series.dated:
        log.note(series.place(0, None), UNDATED)
    if series.step > 60:
        text = (
            f"Each row is read as lasting {series.step / 60:g} h, the time between rows. For "
            "shorter trades, give a row for every block."
        )
        log.warn(series.place(0, None), text)
    series = dated_over(series, timeline, log)
    rows = series.rows_under(timeline)
    names = [key for key in series.values if not key.endswith(PRICE)]
    prices = {name_key(key.removesuffix(PRICE)): key for key in series.values if key not in names}
    if len(names) == len(prices) == 1:
        prices = {name_key(names[0]): prices.popitem()[1]}

    def under(key: str | None) -> Floats:
        values = series.values[key][rows] if key else np.nan
        return np.where(rows >= 0, values, np.nan)

    for name in names:
        mw, price = under(name), under(prices.pop(name_key(name), None))
        cost = np.nan_to_num(mw * price).mean(axis=1) * KWH_PER_MWH
        yield _Part(
            Trade(name=name, mw=np.nan_to_num(mw).mean(axis=1), hourly_cost=cost),
            given=np.asarray(np.isfinite(mw).any(axis=1)),
            place=series.place(0, name),
            unpriced=bool(np.nan_to_num(mw)[np.isnan(price)].any()),
            replaces=series.name == TRADE_BLOCKS.name,
        )
    for key in prices.values():
        text = f"This price is of no trade, and is not used. Head it as in 'DAM{PRICE} (Rs/kWh)'."
        log.warn(series.place(0, key), text)
