"""What each source is worth."""

from collections.abc import Sequence
from functools import partial

from ucp_xl.inputs.reader import read_book
from ucp_xl.inputs.reading import Reading
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.shared.groups import Groups
from ucp_xl.jobs.studies.shared.session import open_batch, outcome, study_warnings
from ucp_xl.jobs.studies.shared.spans import missed_warnings
from ucp_xl.jobs.studies.shared.study import read_study
from ucp_xl.jobs.studies.worth.sheet import worth_lines, worth_sheet, worth_warnings
from ucp_xl.jobs.studies.worth.verdict import portfolio_worth


def run(request: Request) -> Outcome:
    study = read_study(request, partial(read_book, areas=True))
    groups = _groups(study.reading, request.arguments.get("source") or ())
    with open_batch(request) as batch:
        base, worths = portfolio_worth(study, groups, batch)
    warnings = [*study_warnings(study.reading, batch), *study.warnings]
    warnings += [*missed_warnings(base), *worth_warnings(base, worths)]
    found = outcome(
        study.reading.case,
        batch,
        sheets=[worth_sheet(study, worths, warnings)],
        lines=worth_lines(worths),
        warnings=warnings,
        figures={"base": base.figures(), "sources": [worth.figures() for worth in worths]},
    )
    return study.finished(found)


def _groups(reading: Reading, words: Sequence[str]) -> dict[str, list[str]]:
    if words:
        return Groups(reading.every_source).chosen(words)
    names = [*(source.name for source in reading.case.sources.dispatchable), *reading.candidates]
    return {name: [name] for name in names}
