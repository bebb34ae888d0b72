"""One downloaded file, read by the user's directions into series that are ready to merge."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import InputError, refusal
from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.merge.parts import Incoming
from ucp_xl.inputs.series.context import Context
from ucp_xl.jobs.downloads import assemble
from ucp_xl.jobs.downloads.choice import by_header, the_one
from ucp_xl.jobs.downloads.directions import Directions
from ucp_xl.jobs.downloads.kinds import Kind
from ucp_xl.jobs.downloads.report import Offer, read_report
from ucp_xl.jobs.downloads.sheets import narrowed, open_sheets
from ucp_xl.jobs.downloads.stations import Sources, match
from ucp_xl.jobs.downloads.trades import as_trades, trade_columns
from ucp_xl.jobs.downloads.values import Gaps, read_values


@dataclass(frozen=True)
class Taken:
    incoming: Incoming
    offers: Mapping[str, Offer]
    """By field key or source name."""
    left_over: Sequence[str]
    """The report's stations that the workbook does not have."""
    directions: Directions
    log: Findings


class Download:
    """Each method raises InputError."""

    def __init__(
        self, path: Path, kind: Kind, book: Book, date: int | None, fill: bool, trade: str = ""
    ) -> None:
        """`trade` is the user's name for the trade that the file gives."""
        if kind.name == "trades" and fill:
            raise refusal("--fill-gaps cannot be used for trades: a blank block has no trade.")
        if kind.name != "trades" and trade:
            raise refusal("--name can be used only with --as trades.")
        self._trade = trade
        self.path, self.kind, self._date = path, kind, date
        self._gaps: Gaps = "no trade" if kind.name == "trades" else "filled" if fill else "left"
        named = kind.table.per_source and kind.sources
        self.sources = Sources(book, kind.sources) if named else None
        self._sheets = open_sheets(path)

    def take(self, directions: Directions) -> Taken:
        kind, file, log = self.kind, self.path.name, Findings()
        offers = self._offers(directions, log)
        left_over: Sequence[str] = ()
        trades, units = {}, {}
        if kind.name == "trades":
            trades = trade_columns(offers, kind, directions.column, self._trade, file)
            chosen = {key: column.offer for key, column in trades.items()}
            units = {key: ("Rs/kWh", None) for key, column in trades.items() if column.is_price}
        elif self.sources:
            chosen, left_over = match(offers, self.sources, kind, directions, file)
        else:
            chosen = {kind.key: the_one(offers, kind, directions.column, file)}
        series = {
            key: read_values(offer, *units.get(key, (kind.unit, directions.unit)), self._gaps, log)
            for key, offer in chosen.items()
        }
        incoming = assemble.together(kind.table, series, file)
        if directions.period not in (None, incoming.step):
            text = (
                f"The report's own times are {incoming.step} minutes apart, so the period of "
                f"{directions.period} minutes is not used."
            )
            log.warn(file, text)
        if self._date is not None:
            dated = any(piece.has_date for offer in chosen.values() for piece in offer.pieces)
            incoming = assemble.on_date(incoming, self._date, dated, file, log)
        if trades:
            incoming = as_trades(incoming, trades, file, log)
        if all(np.isnan(numbers).all() for numbers in incoming.values.values()):
            raise refusal("The report has no values for that day.", file)
        return Taken(incoming, chosen, left_over, directions, log)

    def take_if_alike(self, directions: Directions) -> Taken | None:
        """None unless the file has the headers that directions for another file name."""
        headers = [*filter(None, [directions.column]), *directions.sources.values()]
        try:
            offers = self._offers(directions, Findings()) if headers else []
        except InputError:
            return None  # It has no such sheet or table, so it is another report.
        alike = offers and all(by_header(offers, header) for header in headers)
        return self.take(directions) if alike else None

    def _offers(self, directions: Directions, log: Findings) -> list[Offer]:
        sheets = narrowed(self._sheets, directions, self.path.name, log)
        context = Context(date=self._date, period=directions.period)
        return read_report(sheets, self.path.name, context)
