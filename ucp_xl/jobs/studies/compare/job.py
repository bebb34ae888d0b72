"""The least-cost schedule against merit order."""

from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.compare.saving import Saving, compare_with_merit
from ucp_xl.jobs.studies.compare.sheets import saving_lines, saving_sheets
from ucp_xl.jobs.studies.shared.session import labelled, open_batch, outcome, study_warnings
from ucp_xl.results.wording import rupees


def run(request: Request) -> Outcome:
    reading = read_book(request.book, request.overrides)
    with open_batch(request) as batch:
        saving = compare_with_merit(reading.case, reading.options, batch)
    warnings = [*study_warnings(reading, batch), *labelled("Least cost", saving.optimal)]
    lines = saving_lines(saving)
    if isinstance(saving, Saving):
        warnings += labelled("Merit order", saving.merit)
    else:
        lines.append(f"The least-cost schedule costs {rupees(saving.optimal.total_cost)}.")
    return outcome(
        reading.case,
        batch,
        sheets=saving_sheets(saving, warnings),
        lines=lines,
        warnings=warnings,
        figures=saving.figures(),
    )
