"""The least-cost schedule against merit order."""

from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.compare.saving import compare_with_merit
from ucp_xl.jobs.studies.compare.sheets import saving_lines, saving_periods_sheet, saving_sheet
from ucp_xl.jobs.studies.shared.session import labelled, open_batch, outcome, study_warnings


def run(request: Request) -> Outcome:
    reading = read_book(request.book, request.overrides)
    with open_batch(request) as batch:
        saving = compare_with_merit(reading.case, reading.options, batch)
    warnings = [
        *study_warnings(reading, batch),
        *labelled("Least cost", saving.optimal),
        *labelled("Merit order", saving.merit),
    ]
    return outcome(
        reading.case,
        batch,
        sheets=[saving_sheet(saving, warnings), saving_periods_sheet(saving)],
        lines=saving_lines(saving),
        warnings=warnings,
        figures=saving.figures(),
    )
