"""The cases of the Sweeps table."""

from functools import partial

from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.shared.batch import needed
from ucp_xl.jobs.studies.shared.long_run_sheet import long_run_sheet
from ucp_xl.jobs.studies.shared.session import open_batch, outcome, study_warnings
from ucp_xl.jobs.studies.shared.spans import missed_warnings
from ucp_xl.jobs.studies.shared.study import read_study
from ucp_xl.jobs.studies.sweep.cases import Swept, sweep_cases
from ucp_xl.jobs.studies.sweep.findings import sweep_lines
from ucp_xl.jobs.studies.sweep.reading import read_sweeps
from ucp_xl.jobs.studies.sweep.sheet import sweep_sheet


def run(request: Request) -> Outcome:
    study, log = read_study(request, partial(read_book, areas=True)), Findings()
    variants = read_sweeps(request.book, study, log)
    with open_batch(request) as batch:
        cases = sweep_cases(variants, study.sample, study.unserved_price, batch)
    warnings = [*study_warnings(study.reading, batch, log.notes), *study.warnings]
    warnings += missed_warnings(needed(cases[0]).totals)
    runs = [(case.name, case.run) for case in cases if isinstance(case, Swept)]
    found = outcome(
        study.reading.case,
        batch,
        sheets=[
            sweep_sheet(study.caption, cases, warnings),
            long_run_sheet("Sweep", study.caption, runs),
        ],
        lines=sweep_lines(cases),
        warnings=warnings,
        figures={"cases": [case.figures() for case in cases]},
    )
    return study.finished(found)
