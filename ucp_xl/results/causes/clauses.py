"""A cause as MW for each source, and the clause that tells it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, Floats
from ucp_xl.case.index import Source
from ucp_xl.case.rules import rules_in_use
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.wording import listed, number


@dataclass(frozen=True)
class Cause:
    text: str
    """With a place for {names}, and for {mw}: the most that they add up to in one period."""
    mw: Floats | Bools
    """(source, period), or (period,) for a cause with no sources."""
    sources: Sequence[Source] = ()
    choice: bool = False
    """No limit known here forces it, but one of a source's optional rules may."""


def clauses(causes: Iterable[Cause], run: slice = slice(None)) -> Iterator[str]:
    """One for each cause that has any MW in these periods, naming its largest source first."""
    for cause in causes:
        mw = np.maximum(np.atleast_2d(cause.mw)[:, run], 0.0)
        most = mw.max(axis=1)
        rows = [row for row in np.argsort(-most, kind="stable") if most[row] > TOLERANCE_MW]
        if not rows:
            continue
        sources = tuple(cause.sources[row] for row in rows) if cause.sources else ()
        names = listed([source.name for source in sources])
        text = cause.text.format(names=names, mw=number(mw[rows].sum(axis=0).max()))
        if cause.choice and (rules := rules_in_use(sources)):
            text += f", perhaps because of {listed(sorted(rules))}"
        yield text
