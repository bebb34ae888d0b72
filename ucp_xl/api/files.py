"""Open a workbook on disk, run a job on it and save it: for every command and Python function."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from ucp_xl.cells.book import WorksheetFunction
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.disk import SaveError, store
from ucp_xl.jobs.job import Outcome
from ucp_xl.jobs.recalc import Recalc


def run_on_file(
    work: Callable[[FileBook], Outcome],
    path: Path,
    out: Path | None,
    *,
    in_place: bool = False,
    recalc: Recalc | None = None,
) -> tuple[Outcome, Path | None]:
    """The outcome, with the file's own warnings added, and where it was saved.

    Without `out` it is saved only if `in_place`, and if the work changed something.
    With `recalc`, the formulas are evaluated before and after the work.
    """
    # `check` only opens a workbook, and need not wait for the writer.
    from ucp_xl.hosts.file.save import check_target, save_sheets

    book = open_workbook(path)
    check_target(book, out)
    recalculation = None
    if recalc:
        from ucp_xl.jobs.recalc.recalculation import Recalculation

        recalculation = Recalculation(book, recalc)
    outcome = work(book)
    if out is None and not (in_place and (outcome.sheets or outcome.edits)):
        return replace(outcome, warnings=[*outcome.warnings, *book.warnings]), None
    if recalculation:
        saved = recalculation.save(outcome.sheets, out)
    else:
        saved = save_sheets(book, outcome.sheets, out, outcome.edits)
    outcome = replace(outcome, warnings=[*outcome.warnings, *saved.warnings])
    return with_files_written(outcome, saved.path), saved.path


def with_files_written(outcome: Outcome, workbook: Path | None) -> Outcome:
    """Writes its files beside the workbook, and says so. One that differs is kept, renamed."""
    if not outcome.files:
        return outcome
    if workbook is None:
        text = "No CSV file was written. Save the workbook in a folder on this computer first."
        return replace(outcome, warnings=[*outcome.warnings, text])
    paths, warnings = [], list(outcome.warnings)
    for file in outcome.files:
        target, content = workbook.with_name(f"{workbook.stem} {file.label}.csv"), file.content()
        try:
            saved = store(target, content, None, worth_keeping=content.__ne__, label="new")
        except SaveError as error:
            warnings.append(str(error))
        else:
            paths.append(saved.path)
            warnings += saved.warnings
    return replace(
        outcome,
        lines=[*outcome.lines, *(f"Wrote {path}" for path in paths)],
        warnings=warnings,
        figures={**outcome.figures, "files": [str(path) for path in paths]},
    )


def open_workbook(path: Path) -> FileBook:
    return FileBook(path, _worksheet_function)


def _worksheet_function(name: str) -> WorksheetFunction | None:
    # Most workbooks call none, and need not wait for this import.
    from ucp_xl import functions

    return partial(functions.call, name) if name in functions.FUNCTIONS else None
