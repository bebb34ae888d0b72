"""A plain solve: from what a workbook was read as, to its result and its sheets."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from ucp_xl.case import Progress
from ucp_xl.case.forced import with_reachable_budgets
from ucp_xl.inputs.reading import Reading
from ucp_xl.results.result import Result, make_result

if TYPE_CHECKING:
    from ucp_xl.report.sheet import Sheet


def solve_reading(
    reading: Reading,
    progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Result:
    from ucp_xl.solve import solve_case

    case, raised = with_reachable_budgets(reading.case)
    solution = solve_case(case, reading.options, progress=progress, cancelled=cancelled)
    return make_result(case, solution, reading.options, [*reading.notes, *raised])


def sheets_for(result: Result) -> "list[Sheet]":
    """Every sheet that a plain solve writes, in tab order."""
    from ucp_xl.report.book import result_sheets

    return result_sheets(result)
