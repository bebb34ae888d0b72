"""Places overhauls by iterated local search.

Each in turn moves to its best dates, given the others, until none can gain. Then a few are thrown
to other dates, and it all settles again; the best plan is kept. The work is counted, not timed, so
every computer finds the same plan.
"""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ucp_xl.case import Ints
from ucp_xl.cells.errors import InputError
from ucp_xl.jobs.studies.maintain.outlook import Out, Outlook
from ucp_xl.jobs.studies.maintain.overhauls import Days, Overhaul

Plan = dict[int, int]
"""The first day of each overhaul, by its place in the list."""

_MOST_ROUNDS = 8
_MOST_THROWS = 150
# A move takes about as long as the square of the number of overhauls.
_WORK = 400_000
_GAIN = 1e-6


class Search:
    def __init__(
        self,
        overhauls: Sequence[Overhaul],
        at_once: int | None,
        days: Days,
        outlook: Outlook,
        report: Callable[[float], None],
    ) -> None:
        self._overhauls, self._days, self._outlook = overhauls, days, outlook
        self._at_once, self._report = at_once or len(overhauls), report
        self._most_moves = max(_WORK // (len(overhauls) + 10) ** 2, 3 * len(overhauls))
        self._moves: dict[tuple[int, frozenset[tuple[int, int]]], np.ndarray] = {}
        self._scores: dict[frozenset[tuple[int, int]], tuple[int, float]] = {}

    def best(self) -> Plan:
        """Raises InputError if no plan is found in which the overhauls keep apart as they must."""
        random, count = np.random.default_rng(0), len(self._overhauls)
        best = self._settled({}, self._hardest_first())
        if self._score(best)[0]:
            best = min(best, self._settled(self._packed(), range(count)), key=self._score)
        for _ in range(_MOST_THROWS):
            if len(self._moves) >= self._most_moves:
                break
            order, thrown = random.permutation(count).tolist(), random.integers(1, 4)
            plan = {n: int(random.choice(self._overhauls[n].starts)) for n in order[-thrown:]}
            # Some of the others are lifted, and placed afresh around those.
            plan |= {n: best[n] for n in order[random.integers(0, 4) : -thrown]}
            best = min(best, self._settled(plan, order), key=self._score)
        if stuck := [self._overhauls[n] for n in best if self._clashes_in(best, n)]:
            raise InputError(overhaul.place.problem(self._no_room(overhaul)) for overhaul in stuck)
        return best

    def out(self, plan: Mapping[int, int]) -> Out:
        overhauls = self._overhauls
        return [
            (overhauls[n].row, self._days.periods(d, overhauls[n].days)) for n, d in plan.items()
        ]

    def _hardest_first(self) -> list[int]:
        added = [self._added(n, {}).min() for n in range(len(self._overhauls))]
        return sorted(
            range(len(added)), key=lambda n: (len(self._overhauls[n].starts) > 1, -added[n])
        )

    def _packed(self) -> Plan:
        """Each as early as it can be, the most urgent first: it fits where dates are tight."""
        plan: Plan = {}
        by_end = sorted(enumerate(self._overhauls), key=lambda o: o[1].starts.stop + o[1].days)
        for n, overhaul in by_end:
            plan[n] = overhaul.starts[int(self._clashes(n, plan).argmin())]
        return plan

    def _settled(self, plan: Plan, order: Sequence[int]) -> Plan:
        for _ in range(_MOST_ROUNDS):
            before = dict(plan)
            for n in order:
                starts = self._overhauls[n].starts
                clashes = self._clashes(n, plan)
                added = np.where(clashes == clashes.min(), self._added(n, plan), np.inf)
                least = added.min()
                if n not in plan or added[plan[n] - starts.start] > least + _GAIN * abs(least):
                    plan[n] = starts[int(added.argmin())]
            if plan == before or len(self._moves) >= 2 * self._most_moves:
                break
        return plan

    def _added(self, n: int, plan: Plan) -> np.ndarray:
        """The MWh that this overhaul adds, for each of its starts."""
        others = {other: start for other, start in plan.items() if other != n}
        if (key := (n, frozenset(others.items()))) not in self._moves:
            self._report(min(len(self._moves) / (2 * self._most_moves), 1))
            by_day = self._outlook.added_mwh(self._overhauls[n].row, self.out(others))
            self._moves[key] = self._by_start(n, by_day)
        return self._moves[key]

    def _clashes(self, n: int, plan: Plan) -> Ints:
        """For each start, the days on which its source is already out or its station is full."""
        overhaul = self._overhauls[n]
        own, station = np.zeros((2, self._days.count), dtype=np.int64)
        for m, start in plan.items():
            if m != n:
                other = self._overhauls[m]
                days = slice(start, start + other.days)
                own[days] += other.row == overhaul.row
                station[days] += bool(other.station) and other.station == overhaul.station
        return self._by_start(n, ((own > 0) | (station >= self._at_once)).astype(np.int64))

    def _clashes_in(self, plan: Plan, n: int) -> int:
        return int(self._clashes(n, plan)[plan[n] - self._overhauls[n].starts.start])

    def _by_start(self, n: int, by_day: np.ndarray) -> np.ndarray:
        starts, days = self._overhauls[n].starts, self._overhauls[n].days
        return np.convolve(by_day, np.ones(days, dtype=int), "valid")[starts.start : starts.stop]

    def _score(self, plan: Plan) -> tuple[int, float]:
        if (key := frozenset(plan.items())) not in self._scores:
            clashes = sum(self._clashes_in(plan, n) for n in plan)
            self._scores[key] = clashes, self._outlook.unserved_mwh(self.out(plan))
        return self._scores[key]

    def _no_room(self, overhaul: Overhaul) -> str:
        if overhaul.station and self._at_once < len(self._overhauls):
            return (
                f"No dates were found for {overhaul.name} with at most {self._at_once} of "
                f"{overhaul.station} out at once. Widen its dates, or raise Overhauls at once."
            )
        return f"No dates were found that keep the overhauls of {overhaul.name} apart. Widen them."
