"""What a unit has to do, whatever the schedule."""

from dataclasses import replace

import numpy as np

from ucp_xl.case.notes import Note
from ucp_xl.case.sources import Unit
from ucp_xl.case.system import Case, EnergyBudget
from ucp_xl.case.timeline import Bools, Floats, Timeline


def forced_off(unit: Unit) -> Bools:
    return (unit.available_mw < unit.min_mw - 1e-9) | ((unit.available_mw <= 0) & (unit.max_mw > 0))


def outage_steps(unit: Unit) -> Bools:
    """The periods in which availability falls: no ramp-down or stop limit binds them."""
    before = unit.max_mw if unit.initial_available_mw is None else unit.initial_available_mw
    return np.diff(unit.available_mw, prepend=before) < -1e-9


def held_on(unit: Unit, timeline: Timeline) -> Bools:
    """The periods that the rest of a minimum up time, or must-run, keeps the unit on."""
    out = forced_off(unit)
    on = np.zeros(timeline.periods, dtype=bool)
    hours = unit.initial_hours or 0.0
    if hours > 0:
        on[: timeline.whole_periods(unit.min_up - hours)] = True
        on &= ~np.logical_or.accumulate(out)
    if unit.must_run:
        running = hours > 0
        free_from = timeline.whole_periods(unit.min_down + hours) if hours < 0 else 0
        for period, is_out in enumerate(out.tolist()):
            if running and is_out:
                free_from = period + timeline.whole_periods(unit.min_down)
            running = on[period] = not is_out and period >= free_from
    return on


def least_output(unit: Unit, timeline: Timeline) -> Floats:
    """The lowest output in each period: down from the initial output and off at once."""
    on, out, steps = held_on(unit, timeline), forced_off(unit), outage_steps(unit)
    least = on * unit.min_mw
    output = unit.initial_output or 0.0
    for period in range(timeline.periods):
        if output <= unit.min_mw or out[period] or steps[period]:
            break
        if not on[period] and output <= unit.stop_limit + 1e-9:
            break
        output = least[period] = max(unit.min_mw, output - unit.ramp_down * timeline.hours)
    return least


def with_reachable_budgets(case: Case) -> tuple[Case, list[Note]]:
    """Raises any energy limit that units cannot get under, so that the case has an answer."""
    limited = {name for budget in case.budgets for name in budget.sources}
    least = {u.name: least_output(u, case.timeline) for u in case.units if u.name in limited}
    if not least:
        return case, []
    budgets = []
    raised: dict[tuple[str, ...], list[tuple[EnergyBudget, float]]] = {}
    for budget in case.budgets:
        span = slice(budget.first, budget.stop)
        forced = sum(float(least[name][span].sum()) for name in budget.sources if name in least)
        forced *= case.timeline.hours
        if forced > budget.mwh + 1e-6:
            raised.setdefault(budget.sources, []).append((budget, forced))
        budgets.append(replace(budget, mwh=max(budget.mwh, forced)))
    notes = []
    for sources, ((budget, forced), *later) in raised.items():
        also = f" The same holds for {len(later)} later limits." if later else ""
        text = (
            f"{', '.join(sources)} cannot keep to {budget.mwh:,.0f} MWh from "
            f"{case.timeline.time(budget.first):%d %b %Y}: must-run, the minimum up time or the "
            f"ramp down forces {forced:,.0f} MWh, and the schedule uses only that.{also}"
        )
        notes.append(Note("", text, warning=True))
    return replace(case, budgets=tuple(budgets)), notes
