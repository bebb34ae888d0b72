"""A second look at each spell of shortfalls: would one more source, or one fewer, have eased it?"""

import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ucp_xl.solve.merit.changes import Change, Changes, Spell
from ucp_xl.solve.merit.dispatch import dispatch
from ucp_xl.solve.merit.fleet import Fleet
from ucp_xl.solve.merit.runs import stretches
from ucp_xl.solve.merit.shortfalls import Shortfalls, least_penalty
from ucp_xl.solve.merit.window import Plan, Window

_MARGIN_HOURS = 24
# Effort is counted in plans weighed, not in seconds, so that one input has one schedule.
_EFFORT_PER_DAY = 3


class _Stage(NamedTuple):
    balance_only: bool
    """Only shortage and surplus count."""
    in_pairs: bool
    effort: int


# Every spell gets the simple changes before any gets the many pairs.
_STAGES = (_Stage(True, False, 4000), _Stage(True, True, 3000), _Stage(False, False, 400))


class Review:
    def __init__(self, fleet: Fleet, plan: Plan, seconds: float) -> None:
        self.fleet, self.plan, self.deadline = fleet, plan, time.monotonic() + seconds
        self.margin = fleet.case.timeline.whole_periods(_MARGIN_HOURS)
        self.changes = Changes(fleet, plan, self.margin)
        self.effort = 0
        self.tried: set[tuple[object, ...]] = set()
        """What has been tried since the plan last changed."""

    def run(self) -> None:
        """Load shed and surplus come first; then reserve and curtailment."""
        for stage in _STAGES:
            self.effort = stage.effort + _EFFORT_PER_DAY * self.fleet.periods // self.margin
            while sum(self._ease(stage, *spell) for spell in self._spells(stage.balance_only)):
                pass

    def _spells(self, balance_only: bool) -> list[tuple[bool, Spell]]:
        """Whether each lacks supply, and its periods; the largest first."""
        window = Window(self.fleet, self.plan, 0, self.fleet.periods)
        shortfalls = Shortfalls(window, window.plan)
        sizes = {
            (is_deficit, spell): float(mw[slice(*spell)].sum())
            for is_deficit in (True, False)
            for mw in [shortfalls.mw(is_deficit, balance_only)]
            for spell in stretches(mw > 0)
        }
        return sorted(sizes, key=sizes.__getitem__, reverse=True)

    def _ease(self, stage: _Stage, is_deficit: bool, spell: Spell) -> bool:
        if self._is_spent():
            return False
        window = self._window(self.plan, spell)
        unmet = Shortfalls(window, window.plan).mw(is_deficit, stage.balance_only)
        unmet = unmet[spell[0] - window.span.start : spell[1] - window.span.start]
        if not unmet.any():
            return False
        worst = spell[0] + int(unmet.argmax())
        for change in self._ideas(is_deficit, stage.in_pairs, [spell, (worst, worst + 1)]):
            if self._adopts(change, spell):
                return True
            if self._is_spent():
                break
        return False

    def _is_spent(self) -> bool:
        return self.effort <= 0 or time.monotonic() > self.deadline

    def _ideas(self, is_deficit: bool, in_pairs: bool, spells: list[Spell]) -> Iterator[Change]:
        yield {}
        yield from self.changes.singles(is_deficit, spells)
        if in_pairs:
            for single in self.changes.singles(is_deficit, spells):
                yield from self.changes.swaps(single)

    def _adopts(self, change: Change, spell: Spell) -> bool:
        plan = Plan(self.plan.on.copy(), self.plan.mw, self.plan.flow)
        for row, on in change.items():
            changed = np.flatnonzero(on != plan.on[row]).tolist()
            spell = min(spell[0], changed[0]), max(spell[1], changed[-1] + 1)
            plan.on[row] = on
        key = self._widened(spell), *((row, change[row].tobytes()) for row in sorted(change))
        if key in self.tried:
            return False
        self.tried.add(key)
        self.effort -= 1
        window = self._window(plan, spell)
        if not window.allowed:
            return False
        old = self._window(self.plan, spell)
        now = Shortfalls(old, old.plan)
        if least_penalty(window) >= now.penalty * (1 - 1e-9):
            return False
        trial = dispatch(window, rounds=3)
        self.effort -= window.plans_weighed
        if not trial.improves_on(now):
            return False
        window.write(trial.plan, self.plan)
        self.tried.clear()
        return True

    def _widened(self, spell: Spell) -> Spell:
        return max(spell[0] - self.margin, 0), min(spell[1] + self.margin, self.fleet.periods)

    def _window(self, plan: Plan, spell: Spell) -> Window:
        return Window(self.fleet, plan, *self._widened(spell))
