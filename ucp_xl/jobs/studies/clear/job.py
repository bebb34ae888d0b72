"""A system operator's clearing of the Offers table."""

from ucp_xl.case import Timeline
from ucp_xl.cells.findings import Findings
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.clear.clearing import clear_offers
from ucp_xl.jobs.studies.clear.reading import read_offers
from ucp_xl.jobs.studies.clear.sheets import clearing_line, clearing_sheets
from ucp_xl.jobs.studies.shared.session import open_batch, outcome, study_warnings
from ucp_xl.jobs.studies.shared.study import read_study
from ucp_xl.results.wording import counted, moment


def run(request: Request) -> Outcome:
    study, log = read_study(request), Findings()
    reading, sample = study.reading, study.sample
    offers = read_offers(request.book, reading, log)
    with open_batch(request) as batch:
        clearings = clear_offers(reading.case, offers, reading.options, batch, sample)
    warnings = study.span_notice("The clearing's tables and charts")
    warnings += [*study_warnings(reading, batch, log.notes), *study.warnings]
    warnings += [text for clearing in clearings for text in clearing.result.warnings]
    if not offers:
        warnings.append("The Offers table is empty or missing, so every unit offers at cost.")
    for clearing in clearings:
        if (periods := clearing.penalty_periods) or clearing.result.shortfalls:
            warnings.append(_penalty_warning(clearing.result.case.timeline, periods))
    amounts = {
        "Revenue": [float(clearing.revenue.sum()) for clearing in clearings],
        "Make-whole": [float(clearing.make_whole.sum()) for clearing in clearings],
    }
    found = outcome(
        reading.case,
        batch,
        sheets=clearing_sheets(clearings[sample.shown], offers, warnings),
        lines=[study.weighted_line(amounts) if sample.spans else clearing_line(clearings[0])],
        warnings=warnings,
        figures=sample.figures([clearing.figures() for clearing in clearings]),
    )
    return study.finished(found, amounts)


def _penalty_warning(timeline: Timeline, periods: list[int]) -> str:
    where = "Where demand is short or must-take is curtailed"
    if periods:
        first = moment(timeline.time(periods[0]))
        where = f"In {counted(len(periods), 'period')}, first at {first}"
    return (
        f"{where}, a penalty sets the price and so the payments. To settle at the market's price "
        "limits, set the penalties to those limits."
    )
