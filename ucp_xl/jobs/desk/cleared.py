"""The last schedule, once what it meant to trade has cleared and been entered in Trades."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Case
from ucp_xl.cells.book import Book
from ucp_xl.jobs.desk.stored import Stored, dispatch_column


def with_cleared_trades(stored: Stored, book: Book, case: Case) -> Stored:
    """A new trade takes the place of as much planned trade, or past blocks would have both."""
    planned = stored.schedule.traded
    new = case.firm_mw - dispatch_column(book, case, "Net trades (MW)")
    cleared = np.clip(new, np.minimum(planned, 0), np.maximum(planned, 0))
    return replace(stored, schedule=replace(stored.schedule, traded=planned - cleared))
