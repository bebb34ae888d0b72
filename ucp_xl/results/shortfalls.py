"""What could not be met, in runs of periods and in a planner's words."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Schedule
from ucp_xl.results.causes.explainer import Explainer, Kind
from ucp_xl.results.costs import Costs
from ucp_xl.results.flows import by_area
from ucp_xl.results.reserve import footroom_mw, headroom_mw, reserve_needed_mw
from ucp_xl.results.states import TOLERANCE_MW, offered_mw, unit_states
from ucp_xl.results.wording import counted, number, span

MOST_SPELLS_TOLD = 3
SHORTAGE = "Demand not met"
SURPLUS = "Surplus that cannot be shed"
CURTAILED = "Must-take curtailed"
_RESERVE = "Reserve short"
_DOWN_RESERVE = "Down reserve short"
_IMPORTS = "Import limit exceeded"
_KINDS: dict[str, Kind] = {
    SHORTAGE: "demand",
    SURPLUS: "surplus",
    _RESERVE: "reserve",
    _DOWN_RESERVE: "down_reserve",
    CURTAILED: "curtailment",
    _IMPORTS: "imports",
}


@dataclass(frozen=True, kw_only=True)
class Shortfall:
    """One kind of slack over the unbroken periods [first, stop)."""

    what: str
    first: int
    stop: int
    peak_mw: float
    mwh: float
    causes: tuple[str, ...]
    area: str = ""
    """Blank if it is of the whole system."""

    @property
    def title(self) -> str:
        return f"{self.what} in {self.area}" if self.area else self.what

    @property
    def lacks_supply(self) -> bool:
        return self.what in (SHORTAGE, _RESERVE)

    @property
    def why(self) -> str:
        text = "; ".join(self.causes)
        return f"{text[0].upper()}{text[1:]}." if text else ""


def find_shortfalls(
    case: Case,
    schedule: Schedule,
    costs: Costs,
    breaks: Callable[[str], Sequence[int]] = lambda what: (),
) -> list[Shortfall]:
    """`breaks` gives the periods at which a new spell of that kind must begin."""
    explain, spells = Explainer(case, schedule, costs), []
    for what, whole, each in _slacks(case, schedule, costs):
        for area in [None] if each is None else np.flatnonzero(each.any(axis=1)).tolist():
            mw = whole if each is None else each[area]
            spells += [
                Shortfall(
                    what=what,
                    area="" if area is None else case.areas[area].name,
                    first=run.start,
                    stop=run.stop,
                    peak_mw=float(mw[run].max()),
                    mwh=float(mw[run].sum()) * case.timeline.hours,
                    causes=tuple(explain.causes(_KINDS[what], area, run, mw[run])),
                )
                for unbroken in runs(mw > 0)
                for run in _broken_at(unbroken, breaks(what))
            ]
    return spells


def _slacks(
    case: Case, schedule: Schedule, costs: Costs
) -> Iterator[tuple[str, Floats, Floats | None]]:
    """Each kind in MW, and then by area if it belongs to areas."""

    def reserve_short(*, down: bool) -> Floats | None:
        if not case.reserve_by_area:
            return None
        held = (footroom_mw if down else headroom_mw)(case, schedule, unit_states(case, schedule))
        return reserve_needed_mw(case, down=down) - held

    slacks: list[tuple[str, Floats | None, Callable[[], Floats | None]]] = [
        (SHORTAGE, costs.shortage_mw, lambda: schedule.shortages),
        (SURPLUS, costs.surplus_mw, lambda: schedule.surpluses),
        (_RESERVE, costs.reserve_shortfall_mw, lambda: reserve_short(down=False)),
        (_DOWN_RESERVE, costs.down_reserve_shortfall_mw, lambda: reserve_short(down=True)),
        (
            CURTAILED,
            costs.curtailed_mw,
            lambda: by_area(case, schedule.curtailed, case.sources.must_take),
        ),
        (_IMPORTS, case.import_excess_mw, lambda: None),
    ]
    for what, whole, by_areas in slacks:
        if whole is not None and whole.any():
            each = by_areas() if case.areas else None
            if each is not None:
                # Rounding is dropped as it is from the whole, which may have a finer tolerance.
                each = np.where(each >= min(TOLERANCE_MW, whole[whole > 0].min() / 2), each, 0.0)
            yield what, whole, None if each is None else each * (whole > 0)


def shortfall_warnings(shortfalls: Sequence[Shortfall], case: Case) -> Iterator[str]:
    """The largest spells of each kind in time order, then the rest. Curtailment is one total."""
    for what in dict.fromkeys(spell.what for spell in shortfalls):
        spells = sorted((s for s in shortfalls if s.what == what), key=lambda s: -s.mwh)
        if what == CURTAILED:
            mwh = sum(spell.mwh for spell in spells)
            percent = 100 * mwh / (offered_mw(case).sum() * case.timeline.hours)
            yield (
                f"{what}: {number(mwh)} MWh, or {number(percent)}% of what was available. "
                "Solve gives the times and causes on its Checks sheet."
            )
            continue
        told, rest = spells[:MOST_SPELLS_TOLD], spells[MOST_SPELLS_TOLD:]
        for spell in sorted(told, key=lambda s: s.first):
            when = span(case.timeline, spell.first, spell.stop)
            yield f"{spell.title}: {_size([spell])}, from {when}. {spell.why}".strip()
        if rest:
            more = counted(len(rest), "more spell")
            yield f"{what}: {_size(rest)}, in {more}. Solve lists each on its Checks sheet."


def _size(spells: Sequence[Shortfall]) -> str:
    peak, mwh = max(s.peak_mw for s in spells), sum(s.mwh for s in spells)
    return f"{number(mwh)} MWh, up to {number(peak)} MW"


def _broken_at(run: slice, periods: Sequence[int]) -> list[slice]:
    inside = sorted({period for period in periods if run.start < period < run.stop})
    return [slice(first, stop) for first, stop in pairwise([run.start, *inside, run.stop])]


def runs(flags: Bools) -> list[slice]:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return [slice(first, stop) for first, stop in edges.reshape(-1, 2).tolist()]
