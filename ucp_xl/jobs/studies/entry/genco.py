"""A generating company's schedule and offers."""

from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.entry.session import open_batch, outcome, study_warnings
from ucp_xl.jobs.studies.genco import most_profit
from ucp_xl.jobs.studies.reading.company import read_company
from ucp_xl.jobs.studies.sheets.genco import genco_sheets, profit_line


def run(request: Request) -> Outcome:
    reading = read_company(request.book, request.overrides)
    with open_batch(request) as batch:
        profit = most_profit(reading.case, reading.options, batch)
    warnings = [*study_warnings(reading, batch), *profit.result.warnings]
    if reading.case.market and reading.case.market.max_sell_mw.any():
        warnings.append("Max sell is the state's limit. The company is taken to sell all it makes.")
    return outcome(
        reading.case,
        batch,
        sheets=genco_sheets(profit, warnings),
        lines=[profit_line(profit)],
        warnings=warnings,
        figures=profit.figures(),
    )
