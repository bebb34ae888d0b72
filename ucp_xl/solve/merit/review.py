"""A second look at each spell of trouble: would one more source, or one fewer, have eased it?"""

from collections.abc import Iterator

import numpy as np

from ucp_xl.case import Bools
from ucp_xl.solve.merit.dispatch import dispatch
from ucp_xl.solve.merit.fleet import Fleet
from ucp_xl.solve.merit.runs import best_runs, stretches
from ucp_xl.solve.merit.trouble import NOTICED, Trouble
from ucp_xl.solve.merit.window import Plan, Window

Change = dict[int, Bools]
"""New commitments, by row."""

_PASSES = 4
_MARGIN_HOURS = 24
# Dispatches tried, times the sources in each. Counting work, not seconds, keeps runs repeatable.
_EFFORT = 6_000
_EFFORT_PER_DAY = 300


class Review:
    def __init__(self, fleet: Fleet, plan: Plan) -> None:
        self.fleet, self.plan = fleet, plan
        line = fleet.case.timeline
        self.margin = line.whole_periods(_MARGIN_HOURS)
        effort = _EFFORT + _EFFORT_PER_DAY * line.periods * line.hours / 24
        self.tries = effort / max(len(fleet.sources), 1)

    def run(self) -> None:
        for _ in range(_PASSES):
            window = Window(self.fleet, self.plan, 0, self.fleet.periods)
            trouble = Trouble(window, window.plan)
            spells = [(True, *spell) for spell in stretches(trouble.lacking > 0)]
            spells += [(False, *spell) for spell in stretches(trouble.excess > 0)]
            imbalance = trouble.short + trouble.surplus
            size = imbalance * 1e6 + trouble.lacking + trouble.excess
            spells.sort(key=lambda spell: -size[spell[1] : spell[2]].sum())
            if not sum(self._ease(*spell) for spell in spells):
                return

    def _ease(self, lacking: bool, first: int, stop: int) -> bool:
        eased = False
        while self.tries > 0:
            window = self._window(self.plan, first, stop)
            trouble = Trouble(window, window.plan)
            here = slice(first - window.span.start, stop - window.span.start)
            felt = (trouble.lacking if lacking else trouble.excess)[here]
            if not felt.any():
                break
            grave = bool((trouble.short + trouble.surplus)[here].any())
            worst = first + int(felt.argmax())
            changes = self._changes(lacking, grave, (first, stop), (worst, worst + 1))
            if not any(self._try(change, first, stop) for change in changes):
                break
            eased = True
        return eased

    def _changes(self, lacking: bool, grave: bool, *spells: tuple[int, int]) -> Iterator[Change]:
        """Single changes in ranking order; then, for an imbalance, changes of two sources."""
        yield {}
        rows = self.fleet.switched if lacking else self.fleet.switched[::-1]
        singles: list[Change] = []
        for spell in dict.fromkeys(spells):
            for row in rows:
                for on in self._switched(row, lacking, *spell):
                    if not any(row in seen and (seen[row] == on).all() for seen in singles):
                        singles.append({row: on})
                        yield singles[-1]
        if not grave:
            return
        for single in singles:
            ((row, on),) = single.items()
            changed = np.flatnonzero(on != self.plan.on[row])
            for other in rows[::-1]:
                if other != row:
                    for swap in self._switched(other, not lacking, changed[0], changed[-1] + 1):
                        yield single | {other: swap}

    def _switched(self, row: int, to_on: bool, first: int, stop: int) -> Iterator[Bools]:
        """Commitments that have the source on, or off, over as much of a spell as they can."""
        source, now = self.fleet.sources[row], self.plan.on[row]
        ramp = float(min(source.rise[first], source.fall[first]))
        top = float(self.fleet.wide[row, 0])
        lead = min(int(top / max(ramp, NOTICED)), self.margin)
        held = max(source.min_up, source.min_down)
        free = slice(max(first - held - lead, 0), stop + held + lead)
        span = slice(max(free.start - held, 0), min(free.stop + held, self.fleet.periods))
        periods = np.arange(span.start, span.stop)
        spell, was = (periods >= first) & (periods < stop), now[span]
        pinned = (periods < free.start) | (periods >= free.stop)
        blocked = (source.must_off if to_on else source.must_on)[span]
        wishes = [spell]
        if to_on:
            wishes.insert(0, source.on_to_give(source.most[span] * spell, span))
        seen = [was]
        for wish in wishes:
            if not (wish & ~blocked & (was != to_on)).any():
                continue
            # First by only adding to what there is; then by giving up some of it too.
            for loss in (1e3, 1e-2):
                worth = np.where(was == to_on, loss, -1e-3) + wish + spell
                on = best_runs(
                    source, worth if to_on else -worth, was & pinned, ~was & pinned, span.start
                )
                if on is not None and not any((on == other).all() for other in seen):
                    seen.append(on)
                    yield np.concatenate([now[: span.start], on, now[span.stop :]])

    def _try(self, change: Change, first: int, stop: int) -> bool:
        if self.tries <= 0:
            return False
        self.tries -= 1
        plan = Plan(self.plan.on.copy(), self.plan.mw, self.plan.flow)
        for row, on in change.items():
            changed = np.flatnonzero(on != plan.on[row]).tolist()
            first, stop = min(first, changed[0]), max(stop, changed[-1] + 1)
            plan.on[row] = on
        window = self._window(plan, first, stop)
        if not window.allowed:
            return False
        old = self._window(self.plan, first, stop)
        trial = dispatch(window, rounds=3)
        if not trial.eases(Trouble(old, old.plan)):
            return False
        window.write(trial.plan, self.plan)
        return True

    def _window(self, plan: Plan, first: int, stop: int) -> Window:
        first, stop = max(first - self.margin, 0), min(stop + self.margin, self.fleet.periods)
        return Window(self.fleet, plan, first, stop)
