"""The least-cost schedule against merit order."""

from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.compare.saving import Saving, compare_with_merit, over_spans
from ucp_xl.jobs.studies.compare.sheets import saving_lines, saving_sheets
from ucp_xl.jobs.studies.shared.session import labelled, open_batch, outcome, study_warnings
from ucp_xl.jobs.studies.shared.study import read_study
from ucp_xl.results.wording import rupees


def run(request: Request) -> Outcome:
    study = read_study(request)
    reading = study.reading
    with open_batch(request) as batch:
        spans = compare_with_merit(reading.case, reading.options, batch, study.sample)
    saving, savings = over_spans(spans, study.sample), [s for s in spans if isinstance(s, Saving)]
    warnings = study.span_notice("The tables by source and by period")
    warnings += [*study_warnings(reading, batch), *study.warnings]
    warnings += [text for each in spans for text in labelled("Least cost", each.optimal)]
    warnings += [text for each in savings for text in labelled("Merit order", each.merit)]
    lines, amounts = saving_lines(saving), {"Least cost": [s.optimal.total_cost for s in spans]}
    if isinstance(saving, Saving):
        amounts["Saving"] = [each.rupees for each in savings]
    else:
        lines.append(f"The least-cost schedule costs {rupees(saving.totals.total_cost)}.")
    found = outcome(
        reading.case,
        batch,
        sheets=saving_sheets(saving, warnings, heading=study.caption),
        lines=lines,
        warnings=warnings,
        figures=saving.figures(),
    )
    return study.finished(found, amounts)
