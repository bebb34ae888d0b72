"""Every sheet of a solve, in tab order."""

from ucp_xl.cells.sheet import Sheet
from ucp_xl.report import details
from ucp_xl.report.areas import area_sheets
from ucp_xl.report.charts import summary_charts
from ucp_xl.report.checks import checks_sheet
from ucp_xl.report.summary import summary_sheet
from ucp_xl.results.result import Result


def result_sheets(result: Result) -> list[Sheet]:
    mix, cost, chart_data = summary_charts(result)
    of_areas, area_chart_data = area_sheets(result)
    return [
        summary_sheet(result, [mix, cost]),
        *of_areas,
        details.commitment_sheet(result),
        details.dispatch_sheet(result),
        details.segments_sheet(result),
        details.costs_sheet(result),
        details.sources_sheet(result),
        details.starts_sheet(result),
        checks_sheet(result),
        chart_data,
        *area_chart_data,
    ]
