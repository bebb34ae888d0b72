"""Which lines and corridors keep power from reaching an area, or from leaving it."""

from dataclasses import dataclass

from ucp_xl.case import Case, Schedule
from ucp_xl.case.areas import flow_limits
from ucp_xl.results.flows import limited_mw
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.wording import listed, megawatts


@dataclass(frozen=True)
class Pocket:
    areas: frozenset[int]
    """Those that no full line or corridor parts from the area asked about."""
    clauses: tuple[str, ...]


class Congestion:
    def __init__(self, case: Case, schedule: Schedule) -> None:
        self._case, row = case, case.area_index.row
        least, self._mw, most = limited_mw(case, schedule)
        self._full = {1: self._mw >= most - TOLERANCE_MW, -1: self._mw <= least + TOLERANCE_MW}
        self._out = self._full[1] & self._full[-1]
        self._groups = [{row(name) for name in corridor.into} for corridor in case.corridors]
        self._joined: list[list[tuple[int, int, int]]] = [[] for _ in case.area_index.all]
        """For each area: a line, the area at its far end, and the sign of a flow from there."""
        for number, line in enumerate(case.lines):
            self._joined[row(line.end)].append((number, row(line.start), 1))
            self._joined[row(line.start)].append((number, row(line.end), -1))

    def around(self, area: int, period: int, *, importing: bool) -> Pocket:
        way, reached, met = 1 if importing else -1, [area], []
        for near in reached:
            for line, far, sign in self._joined[near]:
                giver, taker = (far, near) if importing else (near, far)
                if limits := self._in_the_way(line, sign * way, giver, taker, period):
                    met.append((far, limits))
                elif far not in reached:
                    reached.append(far)
        between = {limit for far, limits in met if far not in reached for limit in limits}
        clauses = self._told(between, period)
        # A path with room is no help if part of the flow would take a full line beside it.
        lines = self._case.lines
        beside = {n for _, limits in met for n in limits if n < len(lines) and lines[n].reactance}
        if beside := {n for n in beside - between if not self._out[n, period]}:
            clauses.append(
                f"{self._told(beside, period)[0]}, and the flow law lets no more go round"
            )
        if not between and len(reached) < len(self._joined):
            names = listed([self._case.area_index.names[row] for row in reached])
            clauses.append(f"no line joins {names} to another area")
        return Pocket(frozenset(reached), tuple(clauses))

    def _in_the_way(self, line: int, sign: int, giver: int, taker: int, period: int) -> list[int]:
        """Rows of `flow_limits` that let no more go over this line."""
        limits = [line] if self._full[sign][line, period] else []
        for limit, group in enumerate(self._groups, len(self._case.lines)):
            inwards = (taker in group) - (giver in group)
            if inwards and self._full[inwards][limit, period]:
                limits.append(limit)
        return limits

    def _told(self, rows: set[int], period: int) -> list[str]:
        limits, clauses = flow_limits(self._case), []
        sized = {n: abs(float(self._mw[n, period])) for n in sorted(rows)}
        full = [
            f"{limits[n].name} ({megawatts(mw)})"
            for n, mw in sized.items()
            if not self._out[n, period]
        ]
        if full:
            clauses.append(f"the flow on {listed(full)} is at the limit")
        if out := [limits[n].name for n in sized if self._out[n, period]]:
            clauses.append(f"nothing can flow on {listed(out)}")
        return clauses
