"""What meter readings can prove: whether a unit was on bar, and whether a rule was broken."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Bools, Case, Schedule, Unit
from ucp_xl.results.audit import Violation, audit
from ucp_xl.results.audit.energy import release_violations
from ucp_xl.results.costs import cost_schedule
from ucp_xl.results.states import TOLERANCE_MW, column, ordered, unit_states
from ucp_xl.results.stores import level_mwh


def with_commitment(case: Case, ran: Schedule, planned: Bools | None, share: float) -> Schedule:
    """Which units were on, with a reading within `share` of Min or Max taken as that limit.

    At 0 MW a unit whose Min is 0 may be either on or off. It is given the benefit of the doubt:
    whichever breaks the fewest rules, and then costs least.
    """
    least, most = column(u.min_mw for u in case.units), column(u.max_mw for u in case.units)
    noise = (ran.output <= share * most) & (ran.output < least * (1 - share))
    giving = (ran.output > TOLERANCE_MW) & ~noise
    states, orders = unit_states(case, replace(ran, on=giving)), ordered(case)
    # Output past Max is costed at Max, so a meter's error would pass for free power.
    limited = np.clip(ran.output, least, np.maximum(states.available_mw, least))
    output = np.where(abs(ran.output - limited) <= share * limited + 1e-9, limited, ran.output)
    ran = replace(ran, on=giving, output=np.where(noise, 0.0, output))
    idle = (least <= TOLERANCE_MW) & ~giving & ~states.forced_off & ~orders.off
    if not idle.any():
        return ran
    began = states.was_on[:, :1] | orders.on
    guesses = [giving, giving | (idle & np.logical_or.accumulate(giving | began, axis=1))]
    guesses += [giving | idle, *([] if planned is None else [giving | (idle & planned)])]
    scores = []
    for guess in guesses:
        schedule = replace(ran, on=guess)
        blamed = [violation.source for violation in breaches(case, schedule, share)]
        costs = cost_schedule(case, schedule)
        paid = (costs.running + costs.start + costs.shutdown).sum(axis=1)
        scores.append([(blamed.count(u.name), rs) for u, rs in zip(case.units, paid, strict=True)])
    best = [unit.index(min(unit)) for unit in zip(*scores, strict=True)]
    return replace(ran, on=np.array([guesses[guess][row] for row, guess in enumerate(best)]))


def breaches(case: Case, ran: Schedule, share: float) -> list[Violation]:
    """Those that would remain if every reading were wrong by `share` of the limit that it meets."""
    found = [*audit(case, ran), *release_violations(case, ran)]
    if not (found and share):
        return found
    fixed = ordered(case).least_mw
    obeyed = np.isfinite(fixed) & (abs(ran.output - fixed) <= share * fixed)
    output, discharged = np.where(obeyed, fixed, ran.output), ran.discharged / (1 + share)
    lenient = audit(_eased(case, share), replace(ran, output=output, discharged=discharged))
    less = tuple(replace(release, mwh=release.mwh * (1 - share)) for release in case.releases)
    lenient += release_violations(replace(case, releases=less), ran)
    remaining = {(v.rule, v.source, v.period) for v in lenient}
    return [
        violation
        for violation in found
        if (violation.rule, violation.source, violation.period) in remaining
        and not _level_is_in_doubt(case, ran, violation, share)
    ]


def _eased(case: Case, share: float) -> Case:
    more, less, hours = 1 + share, 1 - share, case.timeline.hours
    market, limit = case.market, case.import_limit_mw
    return replace(
        case,
        units=tuple(_eased_unit(unit, share, hours) for unit in case.units),
        contracts=tuple(
            replace(
                contract,
                entitlement_mw=contract.entitlement_mw * more,
                min_mw=contract.min_mw * less,
                min_share=contract.min_share * less / more,
                ramp=contract.ramp + 2 * share * contract.entitlement_mw.max() / hours,
            )
            for contract in case.contracts
        ),
        budgets=tuple(replace(budget, mwh=budget.mwh * more) for budget in case.budgets),
        market=market
        and replace(
            market, max_buy_mw=market.max_buy_mw * more, max_sell_mw=market.max_sell_mw * more
        ),
        import_limit_mw=None if limit is None else limit + share * abs(limit),
    )


def _eased_unit(unit: Unit, share: float, hours: float) -> Unit:
    # A step is the difference of two readings, and each may be out.
    more, step = 1 + share, 2 * share * unit.max_mw / hours
    before = unit.initial_available_mw
    return replace(
        unit,
        curve_mw=(unit.min_mw * (1 - share), unit.max_mw * more),
        curve_cost=(unit.curve_cost[0], unit.curve_cost[-1]),
        available_mw=np.where(unit.available_mw < unit.min_mw, 0.0, unit.available_mw * more),
        initial_available_mw=None if before is None else before * more,
        ramp_up=unit.ramp_up + step,
        ramp_down=unit.ramp_down + step,
        start_limit=unit.start_limit * more,
        stop_limit=unit.stop_limit * more,
    )


def _level_is_in_doubt(case: Case, ran: Schedule, violation: Violation, share: float) -> bool:
    """A store's level adds up its readings, and so their errors."""
    if violation.rule not in ("storage level", "final level") or violation.period is None:
        return False
    row, stop = case.sources.within_kind(case.sources.row(violation.source)), violation.period + 1
    store, level = case.storage[row], level_mwh(case, ran)[row, stop]
    allowed = float(np.clip(level, 0, store.energy_mwh))
    if violation.rule == "final level" and store.final_mwh is not None:
        allowed = store.final_mwh
    moved = abs(ran.discharged[row, :stop]).sum() * case.timeline.hours
    return bool(abs(level - allowed) <= share * moved)
