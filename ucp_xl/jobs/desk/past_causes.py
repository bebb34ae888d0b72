"""A block that is past keeps the cause and the price that it had when it could still be changed."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from ucp_xl.case import Timeline
from ucp_xl.case.window import part
from ucp_xl.cells.book import Book
from ucp_xl.jobs.desk.blocks import period_at
from ucp_xl.jobs.desk.stored import Stored, named_rows
from ucp_xl.report.checks import SHORTFALLS_NAME
from ucp_xl.results.result import Result, mean_price
from ucp_xl.results.shortfalls import CURTAILED, SHORTAGE, SURPLUS, Shortfall, find_shortfalls

_TOO_LATE = "blocks before the revision did not run as planned, and cannot be changed now"


def with_past_explained(result: Result, first: int, stored: Stored, book: Book) -> Result:
    """A past block that strayed from its plan has no price, and no limit is to blame for it."""
    past, planned = part(result.schedule, 0, first), part(stored.schedule, 0, first)
    change = past.shortages - past.surpluses - planned.shortages + planned.surpluses
    strayed = abs(change).max(axis=0) > 0.01
    foreseen = planned.shortage + planned.surplus > 0.01
    told = _spells_told(book, result.case.timeline)

    def explained(spell: Shortfall) -> Shortfall:
        if spell.first >= first:
            return spell
        periods = slice(spell.first, spell.stop)
        kept = [why for what, a, b, why in told if what == spell.title and a <= spell.first < b]
        if spell.what == CURTAILED or not strayed[periods].any():
            return replace(spell, causes=tuple(kept) or spell.causes)
        if not kept and spell.what in (SHORTAGE, SURPLUS) and foreseen[periods].any():
            kept = list(spell.causes)
        late = [] if any(_TOO_LATE in why for why in kept) else [_TOO_LATE]
        return replace(spell, causes=(*late, *kept))

    def breaks(what: str) -> list[int]:
        ends = (end for kind, a, b, _ in told if kind.startswith(what) for end in (a, b))
        return [] if what == CURTAILED else [first, *(end for end in ends if end < first)]

    spells = find_shortfalls(result.case, result.schedule, result.costs, breaks)
    if (prices := result.prices) is not None:
        before = np.where(strayed, np.nan, stored.prices[..., :first])
        prices = np.concatenate([before, prices[..., first:]], axis=-1)
    return replace(
        result,
        marginal_price=mean_price(result.case, prices),
        network_prices=prices if result.case.areas else None,
        shortfalls=tuple(map(explained, spells)),
    )


def _spells_told(book: Book, timeline: Timeline) -> list[tuple[str, int, int, str]]:
    """What the Checks sheet lists, each with its periods and its cause as a clause."""
    spells = []
    for what, _, _, begin, end, why in (
        r for r in named_rows(book, SHORTFALLS_NAME) if len(r) == 6
    ):
        if isinstance(begin, datetime) and isinstance(end, datetime) and isinstance(why, str):
            # A sentence may begin with a source's name, which keeps its capital.
            clause = _TOO_LATE + why[len(_TOO_LATE) :] if why.lower().startswith(_TOO_LATE) else why
            first, stop = period_at(timeline, begin), period_at(timeline, end)
            spells.append((str(what), first, stop, clause.removesuffix(".")))
    return spells
