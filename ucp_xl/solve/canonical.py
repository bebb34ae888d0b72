"""The case as the solver sees it: its sources in order of name, and of a usual size.

So neither the order of the user's rows nor the size of the system can change the answer.
"""

from dataclasses import fields, replace
from operator import attrgetter

import numpy as np

from ucp_xl.case import Bools, Case, Progress, Schedule, Solution
from ucp_xl.case.scale import scaled, working_scale

_KIND_OF_ROWS = {
    "on": "units",
    "output": "units",
    "drawn": "contracts",
    "curtailed": "must_take",
    "discharged": "storage",
    "flows": "lines",
    "area_shortage": "areas",
    "area_surplus": "areas",
}
_KINDS_BY_NAME = (*_KIND_OF_ROWS.values(), "corridors", "trades")
_LIMITS = ("budgets", "releases")


class Canonical:
    def __init__(self, case: Case) -> None:
        self._scale = working_scale(case)
        self._order = {
            kind: np.argsort([each.name for each in getattr(case, kind)], kind="stable")
            for kind in _KINDS_BY_NAME
        }
        sources = {
            kind: tuple(getattr(case, kind)[row] for row in rows)
            for kind, rows in self._order.items()
        }
        for kind in _LIMITS:
            limits = [replace(b, sources=tuple(sorted(b.sources))) for b in getattr(case, kind)]
            sources[kind] = tuple(sorted(limits, key=attrgetter("sources", "first", "stop", "mwh")))
        in_order = replace(case, **sources)  # type: ignore[arg-type]
        self.case = in_order if self._scale == 1 else scaled(in_order, self._scale)

    def commitment(self, on: Bools) -> Bools:
        return on[self._order["units"]]

    def restored(self, solution: Solution) -> Solution:
        """In the user's rows and sizes."""
        series = {f.name: getattr(solution.schedule, f.name) for f in fields(Schedule)}
        for name, values in series.items():
            # An array that is not listed fails here, and not in silence. Shares keep their order.
            if values.ndim > 1 and name != "drawals":
                values = values[np.argsort(self._order[_KIND_OF_ROWS[name]])]
            series[name] = values if values.dtype == bool else values / self._scale
        prices, bound = solution.prices, self._rupees(solution.bound)
        if prices is not None and self.case.areas:
            rows: list[int] = []
            for kind in ("areas", "lines", "corridors"):
                rows += (len(rows) + np.argsort(self._order[kind])).tolist()
            prices = prices[rows]
        return replace(solution, schedule=Schedule(**series), bound=bound, prices=prices)

    def progress(self, figures: Progress) -> Progress:
        objective, bound = self._rupees(figures.objective), self._rupees(figures.bound)
        return replace(figures, objective=objective, bound=bound)

    def _rupees(self, cost: float | None) -> float | None:
        return None if cost is None else cost / self._scale
