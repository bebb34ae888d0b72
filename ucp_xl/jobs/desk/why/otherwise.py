"""The cost of doing otherwise in one period, from a re-solve."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ucp_xl.case import Area, Case, EnergyBudget, Order, Solution, Unit
from ucp_xl.case.forced import least_drawal
from ucp_xl.case.orders import impossible_orders
from ucp_xl.case.reachable import with_reachable_limits
from ucp_xl.results.audit import audit
from ucp_xl.results.difference import Difference
from ucp_xl.results.purchases import drawal_limits
from ucp_xl.results.result import Result, make_result
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.wording import megawatts
from ucp_xl.run.horizon import Horizon, Watch


@dataclass(frozen=True)
class Otherwise:
    text: str
    cost: float | None = None
    """Rs; None if it cannot be done."""


def cost_of_otherwise(
    horizon: Horizon, result: Result, row: int, period: int, watch: Watch
) -> Otherwise:
    """Reverses a unit's state, surrenders a drawn contract, or draws an idle one."""
    if row >= len(result.case.sources.dispatchable):
        return Otherwise("The cost of doing otherwise is found only for units and contracts.")
    if period < horizon.first:
        return Otherwise("That block was already past when the day was revised.")
    case, options, at = horizon.searched, result.options, period - horizon.first
    source, index = case.sources.dispatchable[row], case.sources.within_kind(row)
    if isinstance(source, Unit):
        name, on = source.name, bool(result.schedule.on[row, period])
        subject = f"Keeping {name} off in this block" if on else f"Running {name} in this block"
        changed = replace(case, orders=(*case.orders, Order(name, at, at + 1, not on)))
        if faults := impossible_orders(changed):
            because = faults[0][1].partition("because of ")[2] or "an order."
            return Otherwise(f"{subject} is not possible, because of {because}")
    else:
        if result.schedule.drawn[index, period] <= TOLERANCE_MW:
            return _drawing(case, result, index, at, watch)
        subject = f"Surrendering all of {source.name} in this block"
        if least_drawal(source, case.timeline)[at] > TOLERANCE_MW:
            return Otherwise(f"{subject} is not possible, because of its ramp.")
        changed = replace(
            case, budgets=(*case.budgets, EnergyBudget((source.name,), at, at + 1, 0))
        )
    if with_reachable_limits(changed)[1]:
        return Otherwise(f"{subject} is not possible, because of an energy limit.")
    return _priced(subject, watch.result(case, options), watch.result(changed, options))


def _priced(subject: str, base: Result, other: Result) -> Otherwise:
    difference = Difference.between(base, other)
    text = difference.sentence(subject, costs="would cost", saves="would save")
    return Otherwise(text, difference.total_cost)


def _drawing(case: Case, result: Result, index: int, at: int, watch: Watch) -> Otherwise:
    """No order can force a drawal, so it is taken off the demand and put back after the solve."""
    contract, hours, options = case.contracts[index], case.timeline.hours, result.options
    base = watch.result(case, options)
    drawn = base.schedule.drawn.copy()
    drawn[index, at] = drawal_limits(case, base.schedule).ceiling[index, at]
    if np.isfinite(contract.ramp) and at + 1 < case.timeline.periods:
        reach = drawn[index, at + 1] + contract.ramp * hours
        least = drawal_limits(case, base.schedule).minimum[index, at]
        drawn[index, at] = min(drawn[index, at], max(reach, least))
    if drawn[index, at] <= TOLERANCE_MW:
        return Otherwise(f"Drawing {contract.name} is not possible, because it has no entitlement.")
    subject = f"Drawing {megawatts(drawn[index, at])} of {contract.name} in this block"
    # A ramp ties each period to the next, so then the contract's whole path is held.
    held = np.isfinite(contract.ramp) | (np.arange(case.timeline.periods) == at)
    forced = drawn[index] * held
    limits = drawal_limits(case, replace(base.schedule, drawn=drawn))
    share = 1 - contract.ists_loss
    budgets = [
        replace(b, mwh=b.mwh - forced[b.first : b.stop].sum() * hours)
        if contract.name in b.sources
        else b
        for b in case.budgets
    ]
    contracts = list(case.contracts)
    contracts[index] = replace(contract, entitlement_mw=contract.entitlement_mw * ~held)
    imports, footroom = case.import_limit_mw, np.maximum(forced - limits.floor[index], 0) * share
    headroom = (limits.ceiling[index] - forced) * held * share

    def relieved(holder: Case | Area) -> dict[str, Any]:
        down = holder.down_reserve_mw
        return {
            "demand_mw": holder.demand_mw - forced * share / (1 + case.intra_state_loss),
            "reserve_mw": np.maximum(holder.reserve_mw - headroom, 0),
            "down_reserve_mw": None if down is None else np.maximum(down - footroom, 0),
        }

    rest = replace(
        case,
        **relieved(case),
        areas=tuple(
            replace(a, **relieved(a)) if a.name == contract.area else a for a in case.areas
        ),
        import_limit_mw=None if imports is None else imports - forced * share,
        contracts=tuple(contracts),
        budgets=tuple(budgets),
    )
    if with_reachable_limits(rest)[1] or any(budget.mwh < -1e-9 for budget in budgets):
        return Otherwise(f"{subject} is not possible, because of an energy or import limit.")
    found = watch.result(rest, options)
    drawn = found.schedule.drawn.copy()
    drawn[index] += forced
    schedule = replace(found.schedule, drawn=drawn)
    if broken := audit(case, schedule):
        return Otherwise(f"{subject} breaks a rule. {broken[0]}")
    solution = Solution(schedule=schedule, bound=None, ending=found.ending, seconds=found.seconds)
    other = make_result(case, solution, options)
    if found.bound is not None:
        other = replace(other, bound=other.objective - (found.objective - found.bound))
    return _priced(subject, base, other)
