"""Limits on energy: budgets, and what a store holds."""

from collections.abc import Iterator

import numpy as np

from ucp_xl.case import Case, EnergyBudget, Schedule
from ucp_xl.results.audit.violations import Finder, Violation
from ucp_xl.results.releases import missed_in_words, missed_releases
from ucp_xl.results.states import TOLERANCE_MW, column
from ucp_xl.results.stores import chargeable_mw, level_mwh, usable_mw
from ucp_xl.results.wording import moment, number


def energy_used(case: Case, schedule: Schedule) -> Iterator[tuple[EnergyBudget, float]]:
    """Each budget with the MWh scheduled against it."""
    mw = schedule.dispatched
    for budget in case.budgets:
        rows = case.sources.rows(budget.sources)
        yield budget, float(mw[rows, budget.first : budget.stop].sum()) * case.timeline.hours


def energy_tolerance(case: Case, budget: EnergyBudget) -> float:
    return TOLERANCE_MW * (budget.stop - budget.first) * case.timeline.hours


def budget_violations(case: Case, schedule: Schedule) -> Iterator[Violation]:
    for budget, used in energy_used(case, schedule):
        if used > budget.mwh + energy_tolerance(case, budget):
            name = " + ".join(budget.sources)
            text = (
                f"From {moment(case.timeline.time(budget.first))}, {name} gives "
                f"{number(used, 4)} MWh; its energy limit is {number(budget.mwh, 4)} MWh."
            )
            yield Violation("energy limit", name, budget.first, text)


def release_violations(case: Case, schedule: Schedule) -> Iterator[Violation]:
    """For what was run or typed. A solve prices these, as it does a shortage, and warns."""
    for release, lacking in missed_releases(case, schedule):
        text = missed_in_words(case, release, lacking)
        yield Violation("energy limit", " + ".join(release.sources), release.first, text)


def storage_violations(case: Case, schedule: Schedule) -> Iterator[Violation]:
    if not case.storage:
        return
    find, stores, mw = Finder(case, case.storage), case.storage, abs(schedule.discharged)
    power = np.where(schedule.discharged < 0, chargeable_mw(case), usable_mw(case))
    text = "moves {} MW with only {} MW available"
    yield from find("storage power", mw > power + TOLERANCE_MW, text, mw, power)

    level, room = level_mwh(case, schedule)[:, 1:], column(store.energy_mwh for store in stores)
    # A level is a running sum, so a solver's rounding in it grows with the span.
    tolerance = TOLERANCE_MW * (1 + np.sqrt(case.timeline.periods))
    outside = (level < -tolerance) | (level > room + tolerance)
    yield from find("storage level", outside, "is left with {} MWh of {} MWh", level, room)
    final = column(np.nan if store.final_mwh is None else store.final_mwh for store in stores)
    missed = np.zeros(level.shape, dtype=bool)
    may_spill = column(store.inflow_mw is not None for store in stores) > 0
    over = level[:, -1:] - final
    missed[:, -1:] = (over < -tolerance) | ((over > tolerance) & ~may_spill)
    yield from find("final level", missed, "ends with {} MWh; it must end with {}", level, final)
