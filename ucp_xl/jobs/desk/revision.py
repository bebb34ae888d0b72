"""What a revision changed, in figures and in sentences."""

import numpy as np

from ucp_xl.case import Case, Floats, Schedule
from ucp_xl.jobs.desk.stored import Stored
from ucp_xl.results.purchases import exchange_rates, landed_rates
from ucp_xl.results.result import Result
from ucp_xl.results.wording import clock, listed, number, rate, rupees

NOTICED_MW = 0.05
_MOST_INPUTS = 10


def movable(case: Case, schedule: Schedule) -> tuple[list[str], Floats]:
    """The name and MW of everything that is scheduled, the exchange included."""
    names = [source.name for source in (*case.sources.dispatchable, *case.storage)]
    series = [schedule.dispatched, schedule.discharged]
    if case.market is not None:
        names, series = [*names, "Exchange"], [*series, schedule.traded]
    return names, np.vstack(series)


class Revision:
    def __init__(self, result: Result, before: Stored, first: int, inputs: list[str]) -> None:
        self.result, self.before, self.first, self.inputs = result, before, first, inputs
        self.names, self.new = movable(result.case, result.schedule)
        self.old = movable(result.case, before.schedule)[1]
        change = self.new - self.old
        self.change = np.where(abs(change) >= NOTICED_MW, change, 0.0)
        self.changed = [
            row
            for row in np.argsort(-abs(change.sum(axis=1)), kind="stable").tolist()
            if self.change[row].any()
        ]
        self.cost_change = result.total_cost - float(before.total_cost.sum())
        self.more_short = result.schedule.shortage - before.schedule.shortage
        self.unmet_mwh = result.mwh(self.more_short)

    def input_sentences(self) -> list[str]:
        if len(self.inputs) > _MOST_INPUTS:
            rest = len(self.inputs) - _MOST_INPUTS + 1
            return [*self.inputs[: _MOST_INPUTS - 1], f"There are {rest} smaller changes."]
        return self.inputs or ["No change was found in demand or availability."]

    def cover(self) -> tuple[float, str]:
        """Rs to buy the added shortage, and the price that this takes."""
        case, short = self.result.case, self.more_short.clip(min=0)
        if case.market is not None:
            rates, price = exchange_rates(case)[0], "the exchange's price in those blocks"
        else:
            full_load = [unit.curve_cost[-1] / unit.max_mw for unit in case.units if unit.max_mw]
            dearest = max([*full_load, *landed_rates(case).ravel()], default=0.0)
            rates, price = np.full(len(short), dearest), f"your dearest rate, {rate(dearest)},"
        return self.unmet_mwh * float(np.average(rates, weights=short)), price

    def sentences(self) -> list[str]:
        said = self._headline()
        if not self.changed:
            return [*said, "The schedule stands: no source changes."]
        return [*said, *self._moves(), *self._switches()]

    def _headline(self) -> list[str]:
        cost, unmet = f"The total cost {_moves_by(self.cost_change)}.", self.unmet_mwh
        if abs(unmet) < NOTICED_MW:
            return [cost]
        way = "rises" if unmet > 0 else "falls"
        shortage = f"Shortage {way} by {number(abs(unmet))} MWh. The costs leave it out."
        if unmet < 0:
            return [shortage, cost]
        cover, price = self.cover()
        return [
            shortage,
            f"Covering it at {price} would cost {rupees(cover)}. With that, the total cost "
            f"{_moves_by(self.cost_change + cover)}.",
        ]

    def _moves(self) -> list[str]:
        result, said = self.result, []
        exchange = len(self.names) - 1 if result.case.market else None
        mwh = {self.names[r]: result.mwh(self.change[r]) for r in self.changed if r != exchange}
        for label, sign in (("Less", -1), ("More", 1)):
            moved = [
                f"{name} ({number(abs(e), 0)} MWh)" for name, e in mwh.items() if sign * e >= 0.5
            ]
            said += [f"{label} from {listed(moved)}."] if moved else []
        for verb, sign in (("bought", 1), ("sold", -1)):
            now, was = (
                (sign * s.traded).clip(min=0) for s in (result.schedule, self.before.schedule)
            )
            if abs(more := result.mwh(now - was)) >= 0.5:
                way = "More" if more > 0 else "Less"
                said.append(f"{way} is {verb} on the exchange ({number(abs(more), 0)} MWh).")
        return said

    def _switches(self) -> list[str]:
        said = []
        timeline = self.result.case.timeline
        on, was = self.result.schedule.on, self.before.schedule.on
        for row in np.flatnonzero((on != was).any(axis=1)):
            differs = on[row] != was[row]
            first = int(differs.argmax())
            same_again = np.flatnonzero(~differs[first:] | (on[row, first:] != on[row, first]))
            stop = first + int(same_again[0]) if len(same_again) else timeline.periods
            later = ", and changes again later" if differs[stop:].any() else ""
            now, before = ("on", "off") if on[row, first] else ("off", "on")
            said.append(
                f"{self.names[row]} was to be {before} from {clock(timeline, first, 0)} to "
                f"{clock(timeline, stop, first)}. It is now {now} for that time{later}."
            )
        return said


def _moves_by(change: float) -> str:
    if abs(change) < 0.5:
        return "is unchanged"
    return f"{'rises' if change > 0 else 'falls'} by {rupees(abs(change))}"
