"""The entries that stand for each day of a report, and their sums."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from typing import Any

from ucp_xl.jobs.desk.deviation.account import charge_sentence
from ucp_xl.jobs.desk.record import entries as record
from ucp_xl.jobs.desk.record.entries import Entry
from ucp_xl.results.sources import PURCHASES, SALES
from ucp_xl.results.wording import counted, day, listed, number, rupees

DAY, _HOUR = timedelta(days=1), timedelta(hours=1)
_UNCLEARED = (
    "On {}, the totals include power that was only planned on the exchange, at the expected "
    "price. What has cleared belongs in Trades."
)
_KEYS = {
    "total_cost": record.COST,
    "fixed_charges": record.FIXED,
    "served_mwh": record.SERVED,
    "shortage_mwh": record.SHORTAGE,
    "left_on_table": record.LEFT,
    "overdrawal_mwh": record.OVERDRAWAL,
    "underdrawal_mwh": record.UNDERDRAWAL,
    "deviation_charge": record.CHARGE,
}


@dataclass(frozen=True)
class Day:
    date: datetime
    entries: Sequence[Entry]

    def standing(self, *kinds: str) -> list[Entry]:
        """No two overlap. The longest wins; then an actual over a schedule; then the latest."""
        able = [e for e in self.entries if e.kind in kinds and not e.replaced]
        able.sort(key=lambda e: (e.end - e.start, e.kind == record.ACTUAL, e.recorded))
        chosen: list[Entry] = []
        for entry in reversed(able):
            if not any(map(entry.overlaps, chosen)):
                chosen.append(entry)
        return chosen

    @property
    def supply(self) -> list[Entry]:
        return self.standing(record.SCHEDULE, record.ACTUAL)

    @property
    def basis(self) -> str:
        return " and ".join(sorted({entry.kind for entry in self.supply})) or "Missing"

    @property
    def revisions(self) -> int:
        made = {(e.figures.get(record.REVISION), e.recorded) for e in self.entries}
        return sum(bool(revision) for revision, _ in made)

    def behind(self, header: str) -> list[Entry]:
        """The entries that give this figure."""
        if header == record.LEFT:
            return self.standing(record.ACTUAL)
        return self.standing(record.DEVIATION) if header in record.OF_DEVIATION else self.supply

    def hours(self, header: str = record.COST) -> float:
        return sum((entry.end - entry.start) / _HOUR for entry in self.behind(header))

    def figure(self, header: str) -> float | None:
        return _sum(entry.figures.get(header) for entry in self.behind(header))


class Period:
    """The days from `first` to `last`, both included."""

    def __init__(self, entries: Iterable[Entry], first: datetime, last: datetime) -> None:
        by_date: dict[datetime, list[Entry]] = {}
        for entry in entries:
            by_date.setdefault(midnight(entry.start), []).append(entry)
        dates = (first + count * DAY for count in range((last - first).days + 1))
        self.days = [Day(date, by_date.get(date, [])) for date in dates]
        self.title = _run(first, last)
        self.missing = [each.date for each in self.days if not each.supply]
        self.sources: dict[tuple[str, str], tuple[float, float]] = {}
        """MWh and Rs, by kind and name."""
        for entry in (entry for each in self.days for entry in each.supply):
            for source, (mwh, rs) in entry.sources.items():
                so_far = self.sources.get(source, (0.0, 0.0))
                self.sources[source] = (so_far[0] + mwh, so_far[1] + rs)

    def figure(self, header: str) -> float | None:
        return _sum(each.figure(header) for each in self.days)

    def traded(self, kind: str) -> tuple[float, float]:
        """MWh and Rs, each positive as a rule."""
        rows = [figures for (own, _), figures in self.sources.items() if own == kind]
        sign = -1 if kind == record.SOLD else 1
        return sum(sign * mwh for mwh, _ in rows), sum(sign * rs for _, rs in rows)

    def sentences(self) -> list[str]:
        figures, recorded = self.figures(), len(self.days) - len(self.missing)
        shortage = round(figures["shortage_mwh"] or 0, 1)
        said = [
            f"Over {counted(recorded, 'day')}, {number(figures['served_mwh'] or 0, 0)} MWh of "
            f"demand was met for {rupees(figures['total_cost'] or 0)}.",
            f"Shortage was {number(shortage)} MWh.",
        ]
        if shortage and any(
            record.ACTUAL in d.basis and d.figure(record.SHORTAGE) for d in self.days
        ):
            said.append(
                "On days with actuals that is supply under the workbook's demand, so it includes "
                "any error in the forecast."
            )
        for kind, verb in ((record.BOUGHT, "Purchases were"), (record.SOLD, "Sales were")):
            mwh, rs = self.traded(kind)
            said += [f"{verb} {number(mwh, 0)} MWh, for {rupees(rs)}."] if mwh else []
        if metered := self._days_with(record.OVERDRAWAL):
            said.append(
                f"On {metered} with metered drawal, overdrawal was "
                f"{number(round(figures['overdrawal_mwh'], 1))} MWh and underdrawal "
                f"{number(round(figures['underdrawal_mwh'], 1))} MWh."
            )
        if figures["deviation_charge"] is not None:
            said.append(charge_sentence(figures["deviation_charge"]))
        if judged := self._days_with(record.LEFT):
            left = figures["left_on_table"]
            saving = f"the same supply could have cost {rupees(left)} less"
            if left < 0.5:
                saving = "no cheaper way to give the same supply was found"
            said.append(f"On {judged} with actuals, {saving}.")
        return said

    def warnings(self) -> list[str]:
        def partly(header: str) -> list[datetime]:
            return [each.date for each in self.days if 0 < each.hours(header) < 24]

        def having(header: str) -> list[datetime]:
            return [each.date for each in self.days if each.figure(header)]

        planned = [each.date for each in self.days if record.SCHEDULE in each.basis]
        uncleared = [each.date for each in self.days if any(map(_plans_to_trade, each.supply))]
        found = (
            (self.missing, "There is no record of {}. The totals leave that out."),
            (partly(record.COST), "Only part of the day is recorded for {}."),
            (planned, "The schedule stands in for full actuals on {}."),
            (uncleared, _UNCLEARED),
            (partly(record.OVERDRAWAL), "Drawal is metered for only part of the day on {}."),
            (having(record.UNPRICED), "The deviation charge leaves out some blocks on {}."),
            (having(record.ILLUSTRATIVE), "The deviation charge is at illustrative rates on {}."),
        )
        return [text.format(runs_of_days(dates)) for dates, text in found if dates]

    def figures(self) -> dict[str, Any]:
        return {
            "from": self.days[0].date.date().isoformat(),
            "to": self.days[-1].date.date().isoformat(),
            "days": len(self.days) - len(self.missing),
            "missing_days": [date.date().isoformat() for date in self.missing],
            **{key: self.figure(header) for key, header in _KEYS.items()},
            "bought_mwh": self.traded(record.BOUGHT)[0],
            "sold_mwh": self.traded(record.SOLD)[0],
            "sources": [
                {"kind": kind, "name": name, "mwh": mwh, "cost": rs}
                for (kind, name), (mwh, rs) in self.sources.items()
            ],
        }

    def _days_with(self, header: str) -> str:
        count = sum(each.figure(header) is not None for each in self.days)
        return counted(count, "day") if count else ""


def _plans_to_trade(entry: Entry) -> bool:
    names = {name for _, name in entry.sources}
    return entry.kind == record.SCHEDULE and bool(names & {PURCHASES, SALES})


def midnight(moment: datetime) -> datetime:
    return datetime.combine(moment, time())


def runs_of_days(dates: Sequence[datetime]) -> str:
    firsts = [date for date in dates if date - DAY not in dates]
    lasts = [date for date in dates if date + DAY not in dates]
    return listed(list(map(_run, firsts, lasts)), most=16)


def _run(first: datetime, last: datetime) -> str:
    return day(first) if first == last else f"{day(first)} to {day(last)}"


def _sum(values: Iterable[float | None]) -> float | None:
    """None where nothing is known, which is not the same as 0."""
    known = [value for value in values if value is not None]
    return sum(known) if known else None
