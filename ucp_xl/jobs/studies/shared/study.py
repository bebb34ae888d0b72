"""What a study covers: the span in Settings, or else the sample in Spans."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ucp_xl.cells import styles
from ucp_xl.cells.book import Book
from ucp_xl.cells.edits import Edit
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.sheet import Sheet, Style
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.inputs.declared.studies import SPANS
from ucp_xl.inputs.reader import read_book, read_table
from ucp_xl.inputs.reading import Reading
from ucp_xl.inputs.tables.namesakes import is_namesake
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.jobs.studies.shared.session import whole_argument
from ucp_xl.jobs.studies.shared.spans import WHOLE, Sample
from ucp_xl.jobs.studies.shared.spans_table import sample_of, writing
from ucp_xl.jobs.studies.shared.weeks import fit_sentence, fits, misfits, pick_weeks
from ucp_xl.report.table import Column, numbers, table_of
from ucp_xl.results import wording
from ucp_xl.results.wording import counted, day, listed, number

ALL_OF_DEMAND = {"start": None, "days": None, "look_ahead": 0}
_USUAL_WEEKS = 8
_DATE = Style(number_format="d mmm yyyy", align="left")


@dataclass(frozen=True)
class Study:
    reading: Reading
    """Of all of Demand, if there are spans."""
    overrides: Mapping[str, object]
    """Those that gave `reading`."""
    sample: Sample = WHOLE
    edits: Sequence[Edit] = ()
    lines: Sequence[str] = ()
    warnings: Sequence[str] = ()

    @property
    def caption(self) -> str:
        return self.sample.caption(self.reading.case)

    @property
    def unserved_price(self) -> float | None:
        """Rs/MWh."""
        typed = self.reading.setting("unserved_price")
        return None if typed is None else float(typed) * KWH_PER_MWH

    def span_notice(self, what: str) -> list[str]:
        """For a sheet that can show only one of the spans."""
        if not self.sample.spans:
            return []
        shown = self.sample.spans[self.sample.shown]
        return [f"{what} are for one span, {shown}. The sheet Study spans weights them all."]

    def weighted_line(self, rupees: Mapping[str, Sequence[float]]) -> str:
        totals = [
            f"{k.lower()} is {wording.rupees(self.sample.total(v))}" for k, v in rupees.items()
        ]
        return f"Over {number(self.sample.days)} days, {listed(totals)}."

    def finished(
        self, outcome: Outcome, rupees: Mapping[str, Sequence[float]] | None = None
    ) -> Outcome:
        """With what there is to say of the spans. `rupees` are amounts for each, by label."""
        if not self.sample.spans:
            return outcome
        found = fits(self.sample, self.reading.case)
        figures: dict[str, Any] = {
            "spans": [span.figures() for span in self.sample.spans],
            "spans_error_percent": {f.key: f.error and 100 * f.error for f in found},
        }
        return replace(
            outcome,
            sheets=[*outcome.sheets, self._sheet(rupees or {})],
            edits=[*outcome.edits, *self.edits],
            lines=[*outcome.lines, *self.lines, self._sentence()],
            figures={**outcome.figures, **figures},
        )

    def _sentence(self) -> str:
        count, days = counted(len(self.sample.spans), "span"), number(self.sample.days)
        fit = fit_sentence(fits(self.sample, self.reading.case))
        return f"The study weights {count} up to {days} days. {fit}"

    def _sheet(self, rupees: Mapping[str, Sequence[float]]) -> Sheet:
        sample, spans = self.sample, self.sample.spans
        page = kit.titled_page((24, *[14] * max(6, 2 + len(rupees))), "Sample spans", self.caption)
        page.text(self._sentence())
        page.gap()
        scale = kit.fine_scale(sample.total(each) for each in rupees.values())
        weighted = {
            label: [rs * weight for rs, weight in zip(each, sample.weights, strict=True)]
            for label, each in rupees.items()
        }
        columns = [
            Column("From", [*(span.start for span in spans), "All"], _DATE),
            numbers("Days", _with_sum([span.days for span in spans]), styles.WHOLE),
            numbers("Stands for (days)", _with_sum([s.stands_for for s in spans]), styles.TENTHS),
            *(kit.money(label, _with_sum(each), scale) for label, each in weighted.items()),
        ]
        kit.table_with_total(page, table_of(columns), "Study_Spans")
        found = fits(sample, self.reading.case)
        columns = [
            Column("Figure", [fit.label for fit in found], styles.TEXT),
            numbers("Spans (MW)", [fit.spans_mw for fit in found], styles.WHOLE),
            numbers("All of Demand (MW)", [fit.whole_mw for fit in found], styles.WHOLE),
            kit.figures("Error", [fit.error for fit in found], kit.FINE_PERCENT),
        ]
        page.table(table_of(columns), name="Study_SpansFit")
        page.gap()
        page.text(
            "A span's money is for all the days that it stands for. Net load is demand less the "
            "must-take power on offer. Each span is solved alone: its units begin on or off at no "
            "cost, and it has its share by time of each fixed charge and monthly energy limit.",
            styles.FOOTNOTE,
        )
        return page.sheet("study_spans", "Study spans", gridlines=False, landscape=False)


def _with_sum(values: Sequence[float]) -> list[float]:
    return [*values, sum(values)]


def read_study(
    request: Request, read: Callable[[Book, Mapping[str, object]], Reading] = read_book
) -> Study:
    """A Start or Days given for this run sets Spans aside. Raises InputError."""
    book, log, weeks = request.book, Findings(), whole_argument(request, "weeks", 2, 52)
    aside = request.arguments.get("no_spans") or request.overrides.keys() & {"start", "days"}
    if aside and weeks:
        raise refusal("Weeks are picked from all of Demand, so give no start, days or no-spans.")
    other = is_namesake(book, TableReader(book, Findings()), SPANS, False, log)
    rows = None if aside or other else read_table(book, SPANS, log)
    if rows is None and not weeks:
        reading = read(book, request.overrides)
        unread = [text for text in log.warnings if text not in reading.warnings]
        return Study(reading, request.overrides, warnings=unread)
    overrides = {**request.overrides, **ALL_OF_DEMAND}
    reading = read(book, overrides)
    timeline = reading.case.timeline
    if rows and not weeks:
        study = Study(reading, overrides, sample_of(rows, timeline, log))
    elif weeks or timeline.periods * timeline.hours > 24 * 7 * (_USUAL_WEEKS + 1):
        sample = pick_weeks(reading.case, weeks or _USUAL_WEEKS, reading.every_source)
        line = f"Spans now has {len(sample.spans)} weeks picked by net load, with the peak's."
        old = [f"{r['days']:g} from {day(r['from'])} for {r['stands_for']:g}" for r in rows or ()]
        line += f" They replace these days: {listed(old, len(old))}." if old else ""
        study = Study(reading, overrides, sample, writing(book, sample), [line])
    else:
        unused = "Spans is empty, and Demand is too short to pick weeks from, so it is not used."
        return Study(read(book, request.overrides), request.overrides, warnings=[unused])
    warnings = log.warnings
    if not 364 <= (days := study.sample.days) <= 366:
        warnings.append(f"The spans stand for {number(days)} days, so the totals are not a year's.")
    return replace(study, warnings=[*warnings, *misfits(study.sample, reading.every_source)])
