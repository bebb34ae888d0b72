"""Some periods of a schedule as a case of their own, to be planned again and put back."""

from dataclasses import replace

from ucp_xl.case import Case, EnergyBudget, Floats, Schedule
from ucp_xl.case.closing import released_mwh
from ucp_xl.case.system import Release
from ucp_xl.case.window import after, joined, opening, part
from ucp_xl.model.build import Model
from ucp_xl.model.linear import Linear
from ucp_xl.results.stores import level_mwh


def flows(model: Model, schedule: Schedule) -> list[tuple[str, Linear, Floats]]:
    """Each source's name and its MW in a model of single units, and in the schedule."""
    names = [source.name for source in (*model.case.sources.dispatchable, *model.case.storage)]
    modelled = [*model.outputs, *model.drawn, *model.discharged]
    scheduled = [*schedule.dispatched, *schedule.discharged]
    return [*zip(names, modelled, scheduled, strict=True), ("", model.traded, schedule.traded)]


def whole_sum(series: Linear) -> Linear:
    return series.sums([0], [len(series)])


def _still_owed(case: Case, schedule: Schedule, release: Release, end: int) -> Release:
    """Before period `end`, given what the schedule releases from then on."""
    later = released_mwh(case, schedule, replace(release, first=end))
    return replace(release, stop=min(release.stop, end), mwh=release.mwh - later)


class Stretch:
    """Its first `free` periods may change. The rest are there so that minimum times join up."""

    def __init__(self, case: Case, schedule: Schedule, first: int, stop: int) -> None:
        line = case.timeline
        first, stop = max(first, 0), min(stop, line.periods)
        longest = max((max(unit.min_up, unit.min_down) for unit in case.units), default=0.0)
        held = line.whole_periods(min(longest, line.periods * line.hours))
        end = min(stop + held + 1, line.periods)
        self._before, self._after = part(schedule, 0, first), part(schedule, end, line.periods)
        self.schedule, self.free = part(schedule, first, end), stop - first

        budgets = tuple(self._less_later(case, b, end) for b in case.budgets if b.first < end)
        releases = tuple(
            _still_owed(case, schedule, r, end) for r in case.releases if r.first < end
        )
        rest = replace(case, budgets=budgets, releases=releases)
        own = opening(after(rest, self._before) if first else rest, end - first)
        closing = level_mwh(own, self.schedule)[:, -1].tolist()
        storage = tuple(
            replace(store, final_mwh=mwh) for store, mwh in zip(own.storage, closing, strict=True)
        )
        self.case = replace(own, storage=storage) if end < line.periods else own

    def spliced(self, piece: Schedule) -> Schedule:
        return joined([self._before, piece, self._after])

    def _less_later(self, case: Case, budget: EnergyBudget, end: int) -> EnergyBudget:
        if budget.stop <= end:
            return budget
        rows = case.sources.rows(budget.sources)
        later = float(self._after.dispatched[rows, : budget.stop - end].sum())
        return replace(budget, stop=end, mwh=max(budget.mwh - later * case.timeline.hours, 0.0))
