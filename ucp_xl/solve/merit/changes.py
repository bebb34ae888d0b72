"""The changes of commitment that an operator would think of, for a spell of shortfall."""

from collections.abc import Iterator

import numpy as np

from ucp_xl.case import Bools, Floats
from ucp_xl.solve.merit.fleet import Fleet
from ucp_xl.solve.merit.runs import best_runs, stretches
from ucp_xl.solve.merit.shortfalls import NEGLIGIBLE_MW
from ucp_xl.solve.merit.window import Plan

Change = dict[int, Bools]
"""New commitments, by row."""
Spell = tuple[int, int]
"""Periods [first, stop)."""

# What a period is worth to `best_runs`, beside 1 for a period of the spell.
_KEEP, _RATHER, _BARELY = 1e3, 1e-2, 1e-3


class Changes:
    def __init__(self, fleet: Fleet, plan: Plan, margin: int) -> None:
        """Nothing further than `margin` from a spell changes, except to serve a minimum time."""
        self.fleet, self.plan, self.margin = fleet, plan, margin

    def singles(self, is_deficit: bool, spells: list[Spell]) -> Iterator[Change]:
        """Starts in merit order, or stops in the reverse of it."""
        seen = set()
        for spell in dict.fromkeys(spells):
            for row in self._in_turn(is_deficit):
                for on in self._ways(row, is_deficit, spell):
                    if (key := (row, on.tobytes())) not in seen:
                        seen.add(key)
                        yield {row: on}

    def swaps(self, single: Change) -> Iterator[Change]:
        """Another source makes room for what `single` starts, or stands in for what it stops."""
        ((row, on),) = single.items()
        fleet, was = self.fleet, self.plan.on[row]
        running = self.plan.on.copy()
        running[row] = on
        crowded = (fleet.least * running).sum(axis=0) > fleet.need
        for to_on, changed in ((False, on & ~was), (True, was & ~on)):
            others = [other for other in self._in_turn(to_on) if other != row]
            for spell in stretches(changed):
                for other in others if not to_on and crowded[slice(*spell)].any() else ():
                    for swap in self._switched(other, to_on, spell, crowded):
                        yield single | {other: swap}
                for other in others:
                    for swap in self._ways(other, to_on, spell):
                        yield single | {other: swap}

    def _in_turn(self, to_on: bool) -> list[int]:
        return self.fleet.switched if to_on else self.fleet.switched[::-1]

    def _ways(self, row: int, to_on: bool, spell: Spell) -> Iterator[Bools]:
        yield from self._switched(row, to_on, spell)
        if to_on:
            yield from self._sparing(row, spell)

    def _switched(
        self, row: int, to_on: bool, spell: Spell, only: Bools | None = None
    ) -> Iterator[Bools]:
        """Commitments that have the source on, or off, over as much of a spell as they can."""
        source = self.fleet.sources[row]
        ramp = float(min(source.rise[spell[0]], source.fall[spell[0]]))
        lead = min(int(self.fleet.wide[row, 0] / max(ramp, NEGLIGIBLE_MW)), self.margin)
        span, inside, pinned = self._around(row, spell, lead)
        inside = inside if only is None else inside & only[span]
        was = self.plan.on[row, span]
        could = (was != to_on) & ~(source.must_off if to_on else source.must_on)[span]
        in_time = [source.on_to_give(source.most[span] * inside, span)] if to_on else []
        for wish in [*in_time, inside]:
            # First by only adding to what there is; then by giving up some of it too.
            for kept in (_KEEP, _RATHER) if (wish & could).any() else ():
                worth = np.where(was == to_on, kept, -_BARELY) + wish + inside
                yield from self._runs(row, worth if to_on else -worth, span, pinned)

    def _sparing(self, row: int, spell: Spell) -> Iterator[Bools]:
        """Commitments that save limited energy for the spell, by resting while others have room."""
        fleet, plan = self.fleet, self.plan
        starts, stops = fleet.budget_spans.T
        shared = np.flatnonzero((starts < spell[1]) & (stops > spell[0])).tolist()
        budgets = [fleet.budgets[index] for index in shared if row in fleet.budgets[index].rows]
        if not budgets:
            return
        span, inside, pinned = self._around(row, spell, self.margin)
        was, mw = plan.on[row, span], plan.mw[:, span]
        room = fleet.most[:, span] * plan.on[:, span] - mw
        spare = room.sum(axis=0) - room[row] - mw[row]
        idle = was & ~inside & ~pinned
        rests = [
            idle & (spare >= np.quantile(spare[idle], q)) for q in (0.75, 0.5, 0) if idle.any()
        ]
        for rest in rests:
            worth = np.where(was & ~rest, _RATHER, -_RATHER) + inside
            yield from self._runs(row, worth, span, pinned)
        periods = np.arange(span.start, span.stop)
        for budget in budgets:
            rest = ~inside & (periods >= budget.span.start) & (periods < budget.span.stop)
            for elsewhere in (np.where(was, _BARELY, -_BARELY), -_BARELY):
                yield from self._runs(row, inside - _RATHER * rest + elsewhere, span, pinned)
        if (was & inside).any():
            yield from self._runs(row, np.where(was, _RATHER, -_BARELY) - inside, span, pinned)

    def _around(self, row: int, spell: Spell, lead: int) -> tuple[slice, Bools, Bools]:
        """The periods to plan again, and which of them are in the spell, and left as they are."""
        source = self.fleet.sources[row]
        held = max(source.min_up, source.min_down)
        first, stop = spell[0] - held - lead, spell[1] + held + lead
        span = slice(max(first - held, 0), min(stop + held, self.fleet.periods))
        periods = np.arange(span.start, span.stop)
        inside = (periods >= spell[0]) & (periods < spell[1])
        return span, inside, (periods < first) | (periods >= stop)

    def _runs(self, row: int, worth: Floats, span: slice, pinned: Bools) -> Iterator[Bools]:
        now = self.plan.on[row]
        was = now[span]
        on = best_runs(self.fleet.sources[row], worth, was & pinned, ~was & pinned, span.start)
        if on is not None and (on != was).any():
            yield np.concatenate([now[: span.start], on, now[span.stop :]])
