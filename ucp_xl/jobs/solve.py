"""A plain solve: from what a workbook was read as, to its result and its sheets."""

from collections.abc import Callable

from ucp_xl.case import Progress
from ucp_xl.cells.book import Book
from ucp_xl.cells.sheet import Sheet
from ucp_xl.inputs.reading import Reading
from ucp_xl.jobs.describe import describe_search, describe_solve, solve_status
from ucp_xl.jobs.desk.requests import reading_of
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.report.freshness import with_freshness
from ucp_xl.results.result import Result
from ucp_xl.run.horizon import Watch, horizon_of
from ucp_xl.run.search import solve_horizon


def solve(request: Request) -> Outcome:
    def report(progress: Progress) -> None:
        request.progress(describe_search(progress), progress.done)

    reading = reading_of(request)
    result = solve_reading(reading, report, request.cancelled)
    return Outcome(
        sheets=with_freshness(sheets_for(result, request.book), request.book, reading.regions),
        lines=describe_solve(result),
        status=solve_status(result),
        warnings=result.warnings,
        figures=result.summary(),
    )


def solve_reading(
    reading: Reading,
    progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Result:
    """Raises InputError for orders that cannot be obeyed."""
    return solve_horizon(horizon_of(reading), reading.options, Watch(progress, cancelled))


def sheets_for(result: Result, book: Book | None = None) -> list[Sheet]:
    """Every sheet that a plain solve writes, in tab order.

    With the `book`, that includes any desk sheet that an earlier schedule left in it.
    """
    from ucp_xl.jobs.desk.sheets import desk_sheets
    from ucp_xl.report.book import result_sheets

    sheets = result_sheets(result)
    after = [sheet.key for sheet in sheets].index("checks")
    return [*sheets[:after], *desk_sheets(result, book), *sheets[after:]]
