"""Weeks picked to stand for a year, and how close any spans come to it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, time, timedelta

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Ints
from ucp_xl.cells.errors import refusal
from ucp_xl.jobs.studies.adequacy.fleet import Fleet
from ucp_xl.jobs.studies.shared.spans import Sample, Span
from ucp_xl.results.costs import charged_years
from ucp_xl.results.difference import SPANS_ERROR
from ucp_xl.results.states import must_take_share, offered_mw
from ucp_xl.results.wording import counted, listed, megawatts, number

_DAYS_IN_A_WEEK = 7
_LEVELS = np.linspace(0, 1, 21)


def net_load_mw(case: Case) -> Floats:
    """Demand, less the must-take power on offer."""
    return np.asarray(case.demand_mw - (offered_mw(case) * must_take_share(case)).sum(axis=0))


def pick_weeks(case: Case, count: int, every_source: Case | None = None) -> Sample:
    """The week of the peak net load stands for itself, and each other for the weeks most like it.

    `every_source` has the candidates too, whose dates also matter. Raises InputError.
    """
    weeks, net = _calendar(case, count), net_load_mw(case)
    limited = np.zeros(len(net))
    for budget in case.budgets:
        periods = budget.stop - budget.first
        limited[budget.first : budget.stop] += budget.mwh / (periods * case.timeline.hours)
    slices = [week.periods(case.timeline) for week in weeks]
    peak = int(np.argmax([net[own].max() for own in slices]))
    # All in MW: the duration curve of net load, and the means of demand and of limited energy. A
    # build or a closure counts as the whole peak, so that weeks on each side of it stand apart.
    dated = every_source or case
    alive = _alive(dated)[dated.sources.rows([life.source for life in dated.lives])]
    looks = np.array(
        [
            [
                *np.quantile(net[own], _LEVELS) / np.sqrt(len(_LEVELS)),
                case.demand_mw[own].mean(),
                limited[own].mean(),
                *alive[:, own].mean(axis=1) * case.demand_mw.max(),
            ]
            for own in slices
        ]
    )
    others = [week for n, week in enumerate(weeks) if n != peak]
    days = np.array([week.stands_for for week in others])
    chosen, stands_for = _medoids(np.delete(looks, peak, axis=0), days, count - 1)
    picked = [Span(others[n].start, 7, float(d)) for n, d in zip(chosen, stands_for, strict=True)]
    return Sample(tuple(sorted([weeks[peak], *picked], key=lambda span: span.start)))


def _alive(case: Case) -> Bools:
    """By source and period."""
    return charged_years(case) > 0


def _calendar(case: Case, least: int) -> list[Span]:
    """Whole weeks that do not overlap. Days left over count with the week before them."""
    line = case.timeline
    first = datetime.combine((line.start - timedelta(minutes=1)).date(), time()) + timedelta(1)
    whole, spare = divmod(max((line.time(line.periods) - first).days, 0), 7)
    if whole < least:
        raise refusal(
            f"Demand covers {counted(whole, 'whole week')}, so {least} cannot be picked from it. "
            "Type the spans in Spans, or pick fewer."
        )
    starts, days = [7 * n for n in range(whole)], [7] * whole
    peak_day = (line.time(int(net_load_mw(case).argmax())) - first).days
    if peak_day >= 7 * whole:
        starts[-1] += spare
    days[-2 if peak_day >= 7 * (whole - 1) else -1] += spare
    return [Span(first + timedelta(start), 7, n) for start, n in zip(starts, days, strict=True)]


def _medoids(looks: Floats, days: Floats, count: int) -> tuple[list[int], Floats]:
    """The rows that best stand for all, and their days: added greedily, and then swapped."""
    apart = np.linalg.norm(looks[:, None] - looks, axis=2)

    def nearest(chosen: list[int]) -> Ints:
        own = np.asarray(apart[:, chosen].argmin(axis=1))
        own[chosen] = range(len(chosen))
        return own

    def error(chosen: list[int]) -> float:
        off = looks - looks[chosen][nearest(chosen)]
        scatter = np.sqrt(np.average((off**2).sum(axis=1), weights=days))
        # What does not cancel out stays in the year's totals, so it counts again.
        return float(scatter + np.linalg.norm(np.average(off, axis=0, weights=days)))

    def with_one_more(chosen: list[int]) -> list[list[int]]:
        return [[*chosen, n] for n in range(len(days)) if n not in chosen]

    best: list[int] = []
    for _ in range(count):
        best = min(with_one_more(best), key=error)
    while True:
        swaps = (swap for out in best for swap in with_one_more([n for n in best if n != out]))
        better = min(swaps, key=error)
        if error(better) >= error(best) * (1 - 1e-9):
            return best, np.bincount(nearest(best), days, count).astype(float)
        best = better


@dataclass(frozen=True)
class Fit:
    key: str
    label: str
    spans_mw: float
    whole_mw: float

    @property
    def error(self) -> float | None:
        """As a fraction of the whole's."""
        return (self.spans_mw - self.whole_mw) / abs(self.whole_mw) if self.whole_mw else None

    def __str__(self) -> str:
        percent = round(100 * (self.error or 0), 2)
        if not percent:
            return "the same"
        return f"{number(abs(percent), 2)}% {'higher' if percent > 0 else 'lower'}"


def fits(sample: Sample, case: Case) -> list[Fit]:
    """Energy is compared as mean MW, since the spans may stand for more days than Demand has."""
    slices, found = [span.periods(case.timeline) for span in sample.spans], []
    days = [span.stands_for for span in sample.spans]
    for name, mw in (("demand", case.demand_mw), ("net load", net_load_mw(case))):
        key, mean = name.replace(" ", "_"), np.average([mw[s].mean() for s in slices], weights=days)
        peak = max(mw[own].max() for own in slices)
        found += [
            Fit(f"{key}_energy", f"Mean {name}", float(mean), float(mw.mean())),
            Fit(f"{key}_peak", f"Peak {name}", float(peak), float(mw.max())),
        ]
    return found


def misfits(sample: Sample, case: Case) -> list[str]:
    """Warnings of the sources whose life, or whose MW on offer, the spans weight wrongly."""
    if not sample.spans or sample.share_of(case.timeline) is None:
        return []
    slices = [span.periods(case.timeline) for span in sample.spans]
    days = [span.stands_for for span in sample.spans]

    def means(rows: Floats | Bools) -> Iterator[tuple[float, float]]:
        by_span = [rows[:, own].mean(axis=1) for own in slices]
        return zip(np.average(by_span, axis=0, weights=days), rows.mean(axis=1), strict=True)

    warnings, unlike = [], []
    shares, offers = means(_alive(case)), means(Fleet.of(case, {}).mw)
    for name, share, mw in zip(case.sources.names, shares, offers, strict=True):
        counts, has = (part * sample.days for part in share)
        if abs(counts - has) > min(_DAYS_IN_A_WEEK, SPANS_ERROR * has):
            warnings.append(
                f"{name} is in service for {number(has)} of the days, but the spans count it for "
                f"{number(counts)}. Its fixed charge and what it saves are out in that ratio. "
                "Give its days spans of their own, or solve all of Demand."
            )
        elif abs(mw[0] - mw[1]) > SPANS_ERROR * mw[1]:
            unlike.append(f"{name} ({megawatts(round(mw[0]))} against {megawatts(round(mw[1]))})")
    if unlike:
        warnings.append(
            "The mean MW available in the spans is far from that in all of Demand for "
            f"{listed(unlike)}. See whether the spans miss a season or an outage, or overweight it."
        )
    return warnings


def fit_sentence(found: list[Fit]) -> str:
    energy, peak, net_energy, net_peak = found
    return (
        f"Against all of Demand, their energy is {energy} and their peak is {peak}. For net load, "
        f"the energy is {net_energy} and the peak is {net_peak}."
    )
