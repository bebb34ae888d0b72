"""A generating company's schedule and offers."""

from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.genco.profit import most_profit
from ucp_xl.jobs.studies.genco.reading import read_company
from ucp_xl.jobs.studies.genco.sheets import genco_sheets, profit_line
from ucp_xl.jobs.studies.shared.session import open_batch, outcome, study_warnings
from ucp_xl.jobs.studies.shared.study import read_study


def run(request: Request) -> Outcome:
    study = read_study(request, read_company)
    reading, sample = study.reading, study.sample
    with open_batch(request) as batch:
        profits = most_profit(reading.case, reading.options, batch, sample)
    warnings = study.span_notice("The company's tables and charts")
    warnings += [*study_warnings(reading, batch), *study.warnings]
    warnings += [text for profit in profits for text in profit.result.warnings]
    if reading.case.market and reading.case.market.max_sell_mw.any():
        warnings.append("Max sell is not applied here: the company can sell all that it generates.")
    amounts = {
        "Revenue": [float(profit.revenue.sum()) for profit in profits],
        "Profit before fixed charges": [float(profit.profit.sum()) for profit in profits],
    }
    found = outcome(
        reading.case,
        batch,
        sheets=genco_sheets(profits[sample.shown], warnings),
        lines=[study.weighted_line(amounts) if sample.spans else profit_line(profits[0])],
        warnings=warnings,
        figures=sample.figures([profit.figures() for profit in profits]),
    )
    return study.finished(found, amounts)
