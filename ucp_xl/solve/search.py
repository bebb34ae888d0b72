"""Ever better schedules and bounds for one span, by steps that go from cheap to exact.

No step looks at the clock, so the same case always gives the same schedule.
"""

import math
from functools import cache

from ucp_xl.case import Case
from ucp_xl.model.build import build_model, counted_model
from ucp_xl.model.groups import single_units
from ucp_xl.solve.best import Best
from ucp_xl.solve.steps import Steps


def search(case: Case, best: Best, effort: int | None = None) -> None:
    """Until the gap is closed or, given an `effort` of 0 or more, the quick steps are done."""
    counted = Steps(model := counted_model(case), best, effort)
    single = cache(lambda: Steps(build_model(case, single_units(case), one_way=True), best, effort))

    def needs_single() -> bool:
        return not (model.is_exact or best.closed) and (effort is None or best.candidate is None)

    counted.round(until_lost=not model.is_exact)
    if counted.misled and needs_single():
        single().round()
    counted.round()
    counted.branch()
    if needs_single():
        single().round()
        single().branch()
    if 0 < best.gap < math.inf:
        counted.repair()
    best.smooth()
