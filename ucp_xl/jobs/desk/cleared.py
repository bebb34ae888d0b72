"""The last schedule, once what it meant to trade has cleared and been entered in Trades."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Case, Floats
from ucp_xl.cells.book import Book
from ucp_xl.jobs.desk.stored import Stored, dispatch_column


def new_trades_mw(book: Book, case: Case) -> Floats:
    """The net purchase that the last schedule did not know of."""
    return case.firm_mw - dispatch_column(book, case, "Net trades (MW)")


def with_cleared_trades(stored: Stored, book: Book, case: Case) -> Stored:
    """A new trade takes the place of as much planned trade, or past blocks would have both."""
    planned = stored.schedule.traded
    cleared = np.clip(new_trades_mw(book, case), np.minimum(planned, 0), np.maximum(planned, 0))
    return replace(stored, schedule=replace(stored.schedule, traded=planned - cleared))
