"""A plain solve: from what a workbook was read as, to its result and its sheets."""

from collections.abc import Callable
from pathlib import Path

from ucp_xl.case import Progress
from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import InputError, Problem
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
    from ucp_xl.jobs.desk.record.keeping import lost_revision, recorded

    def report(progress: Progress) -> None:
        request.progress(describe_search(progress), progress.done)

    reading = reading_of(request, areas=True)
    path = request.arguments.get("write_model")
    written = [_write_model(reading, Path(path))] if path else []
    result = solve_reading(reading, report, request.cancelled)
    lost = lost_revision(request.book, result.case.timeline)
    outcome = Outcome(
        sheets=with_freshness(sheets_for(result, request.book), request.book, reading.regions),
        lines=[*describe_solve(result), *written],
        status="" if lost else solve_status(result),
        warnings=[*lost, *result.warnings],
        figures=result.summary(),
    )
    return recorded(outcome, request.book, result)


def _write_model(reading: Reading, path: Path) -> str:
    """Before the search, so that there is a file to look at even if the search fails."""
    from ucp_xl.model.lp_file import lp_text

    # This also keeps a slip of the hand from overwriting a workbook.
    if path.suffix.lower() != ".lp":
        raise InputError([Problem(f"The model's file is {path.name}; expected a name with .lp.")])
    try:
        path.write_text(lp_text(horizon_of(reading).searched), encoding="utf-8")
    except OSError as error:
        raise InputError([Problem(f"{path} could not be written: {error.strerror}.")]) from error
    return f"The model is in {path}."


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
