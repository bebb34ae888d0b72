"""Keeps a revision from changing what need not change, since every change has to be sent out."""

from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np

from ucp_xl.case import Case, Floats, Schedule, Solution
from ucp_xl.case.window import joined, part
from ucp_xl.results.audit import audit
from ucp_xl.results.costs import cost_schedule
from ucp_xl.results.result import Result, make_result
from ucp_xl.results.states import TOLERANCE_MW, delivered_share, entitlement_mw

_RUPEE = 1.0
_PASSES = 3


def steadied(found: Result, standing: Schedule) -> Result:
    """The standing schedule if it is no dearer, or else what was found with fewer changes."""
    from ucp_xl.solve import dispatch_case

    case, options, new = found.case, found.options, found.schedule
    old = joined([standing, part(new, len(standing.shortage), case.timeline.periods)])
    for kept in (old, replace(new, drawn=_without_swaps(case, new.drawn, old.drawn))):
        if audit(case, kept) or cost_schedule(case, kept).objective > found.objective + _RUPEE:
            continue
        prices = found.marginal_price
        if prices is not None and (kept.on != new.on).any():
            prices = dispatch_case(case, kept.on, options).prices
        solution = Solution(
            schedule=kept,
            bound=found.bound,
            ending=found.ending,
            seconds=found.seconds,
            prices=prices,
        )
        return make_result(case, solution, options)
    return found


def _without_swaps(case: Case, new: Floats, old: Floats) -> Floats:
    """Undoes two contracts' trading places in time, which changes neither's energy nor cost."""
    share, old = delivered_share(case), np.minimum(old, entitlement_mw(case))
    change = (new - old) * share
    free = [
        row
        for row, c in enumerate(case.contracts)
        if not (c.min_mw or c.min_share or np.isfinite(c.ramp))
        and abs(change[row]).max() > TOLERANCE_MW
    ]
    ends = {end for budget in case.budgets for end in (budget.first, budget.stop)}
    for first, stop in pairwise(sorted({0, case.timeline.periods, *ends})):
        for pair in list(combinations(free, 2)) * _PASSES:
            one, other = (change[row, first:stop] for row in pair)
            gained, lost = np.minimum(one, -other).clip(0), np.minimum(-one, other).clip(0)
            if (swapped := min(gained.sum(), lost.sum())) > TOLERANCE_MW:
                undone = _first(lost, swapped) - _first(gained, swapped)
                one += undone
                other -= undone
    return old + change / share


def _first(mw: Floats, total: float) -> Floats:
    return np.diff(np.minimum(np.cumsum(mw), total), prepend=0)
