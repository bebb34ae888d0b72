"""A generating company's schedule and offers."""

from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.genco.profit import most_profit
from ucp_xl.jobs.studies.genco.reading import read_company
from ucp_xl.jobs.studies.genco.sheets import genco_sheets, profit_line
from ucp_xl.jobs.studies.shared.session import open_batch, outcome, study_warnings


def run(request: Request) -> Outcome:
    reading = read_company(request.book, request.overrides)
    with open_batch(request) as batch:
        profit = most_profit(reading.case, reading.options, batch)
    warnings = [*study_warnings(reading, batch), *profit.result.warnings]
    if reading.case.market and reading.case.market.max_sell_mw.any():
        warnings.append("Max sell is not applied here: the company can sell all that it generates.")
    return outcome(
        reading.case,
        batch,
        sheets=genco_sheets(profit, warnings),
        lines=[profit_line(profit)],
        warnings=warnings,
        figures=profit.figures(),
    )
