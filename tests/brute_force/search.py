"""The true optimum of a tiny case, by enumerating its yes-or-no choices.

It shares no code with the model or the audit.
"""

import heapq
import math
from itertools import count, product

import numpy as np

from tests.brute_force.dispatch import Dispatch, minimum_drawal
from tests.brute_force.patterns import allowed_patterns, keeps_its_times


def choices(case):
    """Each choice with its options."""
    periods = range(case.timeline.periods)
    found = {("pattern", u.name): list(allowed_patterns(case, u).items()) for u in case.units}
    for contract, t in product(case.contracts, periods):
        if minimum_drawal(contract, contract.entitlement_mw[t]):
            found["drawn", contract.name, t] = (True, False)
    for unit, t in product(case.units, periods):
        slopes = np.diff(unit.curve_cost) / np.diff(unit.curve_mw)
        if (np.diff(slopes) < 0).any():
            found["step", unit.name, t] = range(len(slopes))
    found |= {("charging", s.name, t): (True, False) for s, t in product(case.storage, periods)}
    return found | {("buying", t): (True, False) for t in periods if case.market}


def optimum(case):
    """The best Dispatch, or None if no schedule is allowed.

    It always extends the part-made set of choices with the lowest floor on its cost, so the
    first whole set that it meets is the best of all.
    """
    to_make, serial = list(choices(case).items()), count()
    queue = [(-math.inf, 0, next(serial), Dispatch(case, {}))]
    while queue:
        best = heapq.heappop(queue)[-1]
        if len(best.chosen) == len(to_make):
            return best if best.cost < math.inf else None
        key, options = to_make[len(best.chosen)]
        if key[0] == "step" and not best.chosen["pattern", key[1]][0][key[2]]:
            options = options[:1]
        for option in options:
            child = Dispatch(case, best.chosen | {key: option})
            kept = all(keeps_its_times(case, c, child.chosen) for c in case.contracts)
            if kept and child.cost < math.inf:
                # Among equal costs, go deeper first.
                place = (round(child.cost, 4), -len(child.chosen), next(serial))
                heapq.heappush(queue, (*place, child))
    return None


def cost_of_every_combination(case):
    found = choices(case)
    for options in product(*found.values()):
        yield Dispatch(case, dict(zip(found, options, strict=True))).cost
