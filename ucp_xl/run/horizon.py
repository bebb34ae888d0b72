"""The periods that are searched, which may run past the span or begin inside it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Case, Note, Options, Order, Progress, Schedule, Solution
from ucp_xl.case.orders import impossible_orders
from ucp_xl.case.reachable import with_reachable_limits
from ucp_xl.case.window import after, opening, part
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.inputs.reading import Reading
from ucp_xl.results.audit import energy_tolerance, energy_used
from ucp_xl.results.purchases import imported_mw
from ucp_xl.results.result import Result, make_result
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.wording import listed, moment, number
from ucp_xl.run.light_up import with_light_up


@dataclass(frozen=True, eq=False, kw_only=True)
class Horizon:
    span: Case
    """What is reported. Under a look-ahead, its stores may close at any level."""
    searched: Case
    """From the end of the past to the end of the look-ahead."""
    past: Schedule | None = None
    notes: tuple[Note, ...] = ()

    @property
    def first(self) -> int:
        """The span's first period that is free to change."""
        return 0 if self.past is None else len(self.past.shortage)

    @property
    def periods_ahead(self) -> int:
        return self.first + self.searched.timeline.periods - self.span.timeline.periods


@dataclass(frozen=True)
class Watch:
    """How a search reports, and learns that it is to stop."""

    progress: Callable[[Progress], None] | None = None
    cancelled: Callable[[], bool] | None = None

    def stopped(self) -> bool:
        return self.cancelled is not None and self.cancelled()

    def solve(self, case: Case, options: Options) -> Solution:
        from ucp_xl.solve import solve_case

        return solve_case(case, options, progress=self.progress, cancelled=self.cancelled)

    def result(self, case: Case, options: Options) -> Result:
        return make_result(case, self.solve(case, options), options)


def horizon_of(
    reading: Reading, past: Schedule | None = None, standing: Schedule | None = None
) -> Horizon:
    """With the `standing` schedule it is a revision, whose new starts need notice."""
    whole = _with_look_ahead(reading)
    if standing is not None:
        whole = with_light_up(whole, past, standing)
    whole, notes = with_reachable_limits(whole)
    span = whole if reading.ahead is None else _reported(reading.case, whole)
    if past is None:
        return Horizon(span=span, searched=whole, notes=(*reading.notes, *notes))
    searched, raised = with_reachable_limits(after(whole, past))
    span, forgiven = _granting_the_past(span, past, searched)
    return Horizon(
        span=span, searched=searched, past=past, notes=(*reading.notes, *notes, *raised, *forgiven)
    )


def check_orders(case: Case) -> None:
    problems = []
    for orders, reason in impossible_orders(case):
        others = listed([order.where for order in orders[1:] if order.where])
        sheet, _, cell = orders[0].where.rpartition("!")
        problems.append(Problem(f"{reason} See also {others}." if others else reason, sheet, cell))
    if problems:
        raise InputError(problems)


def _with_look_ahead(reading: Reading) -> Case:
    """The span keeps to its own share of each limit, or every day would borrow from the next."""
    case, ahead = reading.case, reading.ahead
    if ahead is None:
        return case
    later = [budget for budget in ahead.budgets if budget.stop > case.timeline.periods]
    owed = [release for release in ahead.releases if release.stop > case.timeline.periods]
    return replace(ahead, budgets=(*case.budgets, *later), releases=(*case.releases, *owed))


def _reported(case: Case, whole: Case) -> Case:
    return replace(
        opening(whole, case.timeline.periods),
        budgets=whole.budgets[: len(case.budgets)],
        releases=case.releases,
        storage=tuple(replace(store, final_mwh=None) for store in whole.storage),
    )


def _granting_the_past(span: Case, past: Schedule, searched: Case) -> tuple[Case, list[Note]]:
    """An order or a limit that came too late cannot bind what has already run."""
    first, notes = len(past.shortage), []
    gone = opening(span, first)
    left = iter(searched.budgets)
    budgets = []
    for budget, used in energy_used(replace(gone, budgets=span.budgets), past):
        if used > budget.mwh + energy_tolerance(span, budget):
            text = (
                f"{listed(budget.sources)} had already given {number(used, 0)} MWh of a limit of "
                f"{number(budget.mwh, 0)} MWh by {moment(span.timeline.time(first))}."
            )
            notes.append(Note("", text, warning=True))
        to_come = next(left).mwh if budget.stop > first else 0.0
        budgets.append(replace(budget, mwh=max(budget.mwh, used + to_come)))
    orders = []
    for order in span.orders:
        if not _obeyed(span, past, order):
            text = (
                f"The order to {order.unit} begins in the past, which is fixed. It holds only "
                f"from {moment(span.timeline.time(first))}."
            )
            notes.append(Note(order.where, text, warning=True))
            order = replace(order, first=first)
        if order.first < order.stop:
            orders.append(order)
    limit = span.import_limit_mw
    if limit is not None and searched.import_limit_mw is not None:
        before = np.maximum(limit[:first], imported_mw(gone, past))
        limit = np.concatenate([before, searched.import_limit_mw[: len(limit) - first]])
    return replace(span, budgets=tuple(budgets), orders=tuple(orders), import_limit_mw=limit), notes


def _obeyed(span: Case, past: Schedule, order: Order) -> bool:
    row = span.sources.row(order.unit)
    ran = part(past, order.first, order.stop)
    at_mw = order.mw is None or (abs(ran.output[row] - order.mw) <= TOLERANCE_MW).all()
    return bool((ran.on[row] == order.on).all() and at_mw)
