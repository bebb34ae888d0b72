"""What could not be met, in runs of periods and in a planner's words."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Schedule
from ucp_xl.results.causes.too_little import TooLittle
from ucp_xl.results.causes.too_much import TooMuch
from ucp_xl.results.costs import Costs
from ucp_xl.results.states import offered_mw
from ucp_xl.results.wording import counted, number, span

MOST_SPELLS_TOLD = 3
SHORTAGE = "Demand not met"
SURPLUS = "Surplus that cannot be shed"
CURTAILED = "Must-take curtailed"


@dataclass(frozen=True, kw_only=True)
class Shortfall:
    """One kind of slack over the unbroken periods [first, stop)."""

    what: str
    first: int
    stop: int
    peak_mw: float
    mwh: float
    causes: tuple[str, ...]

    @property
    def why(self) -> str:
        text = "; ".join(self.causes)
        return f"{text[0].upper()}{text[1:]}." if text else ""


def find_shortfalls(
    case: Case,
    schedule: Schedule,
    costs: Costs,
    breaks: Callable[[str], Sequence[int]] = lambda what: (),
) -> list[Shortfall]:
    """`breaks` gives the periods at which a new spell of that kind must begin."""
    too_little = cache(lambda: TooLittle(case, schedule, costs))
    too_much = cache(lambda: TooMuch(case, schedule, costs))
    slacks: list[tuple[str, Floats, Callable[[slice, Floats], list[str]]]] = [
        (SHORTAGE, costs.shortage_mw, lambda run, mw: too_little().demand(run, mw)),
        (SURPLUS, costs.surplus_mw, lambda run, _: too_much().surplus(run)),
        (
            "Reserve short",
            costs.reserve_shortfall_mw,
            lambda run, mw: too_little().reserve(run, mw),
        ),
        (
            "Down reserve short",
            costs.down_reserve_shortfall_mw,
            lambda run, _: too_much().down_reserve(run),
        ),
        (CURTAILED, costs.curtailed_mw, lambda run, _: too_much().curtailment(run)),
    ]
    if (excess := case.import_excess_mw) is not None:
        slacks.append(("Import limit exceeded", excess, lambda run, _: too_much().imports(run)))
    return [
        Shortfall(
            what=what,
            first=run.start,
            stop=run.stop,
            peak_mw=float(mw[run].max()),
            mwh=float(mw[run].sum()) * case.timeline.hours,
            causes=tuple(explain(run, mw[run])),
        )
        for what, mw, explain in slacks
        for whole in runs(mw > 0)
        for run in _broken_at(whole, breaks(what))
    ]


def shortfall_warnings(shortfalls: Sequence[Shortfall], case: Case) -> Iterator[str]:
    """The largest spells of each kind in time order, then the rest. Curtailment is one total."""
    for what in dict.fromkeys(spell.what for spell in shortfalls):
        spells = sorted((s for s in shortfalls if s.what == what), key=lambda s: -s.mwh)
        if what == CURTAILED:
            mwh = sum(spell.mwh for spell in spells)
            percent = 100 * mwh / (offered_mw(case).sum() * case.timeline.hours)
            yield (
                f"{what}: {number(mwh)} MWh, or {number(percent)}% of what was available. "
                "Solve gives the times and causes on its Checks sheet."
            )
            continue
        told, rest = spells[:MOST_SPELLS_TOLD], spells[MOST_SPELLS_TOLD:]
        for spell in sorted(told, key=lambda s: s.first):
            when = span(case.timeline, spell.first, spell.stop)
            yield f"{what}: {_size([spell])}, from {when}. {spell.why}".strip()
        if rest:
            more = counted(len(rest), "more spell")
            yield f"{what}: {_size(rest)}, in {more}. Solve lists each on its Checks sheet."


def _size(spells: Sequence[Shortfall]) -> str:
    peak, mwh = max(s.peak_mw for s in spells), sum(s.mwh for s in spells)
    return f"{number(mwh)} MWh, up to {number(peak)} MW"


def _broken_at(run: slice, periods: Sequence[int]) -> list[slice]:
    inside = sorted({period for period in periods if run.start < period < run.stop})
    return [slice(first, stop) for first, stop in pairwise([run.start, *inside, run.stop])]


def runs(flags: Bools) -> list[slice]:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return [slice(first, stop) for first, stop in edges.reshape(-1, 2).tolist()]
