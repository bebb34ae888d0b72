"""A system operator's clearing of the Offers table."""

from ucp_xl.inputs.findings import Findings
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.studies.clearing import clear_offers
from ucp_xl.studies.jobs.session import open_batch, outcome, study_warnings
from ucp_xl.studies.reading.offers import read_offers
from ucp_xl.studies.sheets.clearing import clearing_line, clearing_sheets


def run(request: Request) -> Outcome:
    reading, log = read_book(request.book, request.overrides), Findings()
    offers = read_offers(request.book, reading.case, log)
    with open_batch(request) as batch:
        clearing = clear_offers(reading.case, offers, reading.options, batch)
    warnings = [*study_warnings(reading, batch, log.notes), *clearing.result.warnings]
    if not offers:
        warnings.append("There are no rows in a table named Offers, so every unit offers at cost.")
    if clearing.result.shortfalls:
        warnings.append(
            "Where something is not met or is curtailed, its penalty sets the price, and so the "
            "payments. Set the penalties to the market's price limits to settle at those."
        )
    return outcome(
        reading.case,
        batch,
        sheets=clearing_sheets(clearing, offers, warnings),
        lines=[clearing_line(clearing)],
        warnings=warnings,
        figures=clearing.figures(),
    )
