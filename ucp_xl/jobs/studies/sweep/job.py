"""The cases of the Sweeps table."""

from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.shared.session import open_batch, outcome, study_warnings
from ucp_xl.jobs.studies.sweep.cases import sweep_cases
from ucp_xl.jobs.studies.sweep.reading import read_sweeps
from ucp_xl.jobs.studies.sweep.sheet import sweep_lines, sweep_sheet


def run(request: Request) -> Outcome:
    reading, log = read_book(request.book, request.overrides), Findings()
    variants = read_sweeps(request.book, request.overrides, reading, log)
    with open_batch(request) as batch:
        cases = sweep_cases(reading.case, reading.options, variants, batch)
    warnings = study_warnings(reading, batch, log.notes)
    return outcome(
        reading.case,
        batch,
        sheets=[sweep_sheet(reading.case, cases, warnings)],
        lines=sweep_lines(cases),
        warnings=warnings,
        figures={"cases": [case.figures() for case in cases]},
    )
