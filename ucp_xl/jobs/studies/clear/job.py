"""A system operator's clearing of the Offers table."""

from ucp_xl.case import Timeline
from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.clear.clearing import clear_offers
from ucp_xl.jobs.studies.clear.reading import read_offers
from ucp_xl.jobs.studies.clear.sheets import clearing_line, clearing_sheets
from ucp_xl.jobs.studies.shared.session import open_batch, outcome, study_warnings
from ucp_xl.results.wording import counted, moment


def run(request: Request) -> Outcome:
    reading, log = read_book(request.book, request.overrides), Findings()
    offers = read_offers(request.book, reading, log)
    with open_batch(request) as batch:
        clearing = clear_offers(reading.case, offers, reading.options, batch)
    warnings = [*study_warnings(reading, batch, log.notes), *clearing.result.warnings]
    if not offers:
        warnings.append("The Offers table is empty or missing, so every unit offers at cost.")
    periods = clearing.penalty_periods
    if periods or clearing.result.shortfalls:
        warnings.append(_penalty_warning(reading.case.timeline, periods))
    return outcome(
        reading.case,
        batch,
        sheets=clearing_sheets(clearing, offers, warnings),
        lines=[clearing_line(clearing)],
        warnings=warnings,
        figures=clearing.figures(),
    )


def _penalty_warning(timeline: Timeline, periods: list[int]) -> str:
    where = "Where demand is short or must-take is curtailed"
    if periods:
        first = moment(timeline.time(periods[0]))
        where = f"In {counted(len(periods), 'period')}, first at {first}"
    return (
        f"{where}, a penalty sets the price and so the payments. To settle at the market's price "
        "limits, set the penalties to those limits."
    )
