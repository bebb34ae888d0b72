"""What each source is worth."""

from collections.abc import Sequence

from ucp_xl.case import Case
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.shared.groups import Groups
from ucp_xl.jobs.studies.shared.session import open_batch, outcome, study_warnings
from ucp_xl.jobs.studies.worth.sheet import unmet_as_it_stands, worth_lines, worth_sheet
from ucp_xl.jobs.studies.worth.verdict import portfolio_worth


def run(request: Request) -> Outcome:
    reading = read_book(request.book, request.overrides)
    groups = _groups(reading.case, request.arguments.get("source") or ())
    with open_batch(request) as batch:
        base, worths = portfolio_worth(reading.case, reading.options, groups, batch)
    warnings = [*study_warnings(reading, batch), *unmet_as_it_stands(base)]
    return outcome(
        reading.case,
        batch,
        sheets=[worth_sheet(reading.case, worths, warnings)],
        lines=worth_lines(worths),
        warnings=warnings,
        figures={"base": base.figures(), "sources": [worth.figures() for worth in worths]},
    )


def _groups(case: Case, words: Sequence[str]) -> dict[str, list[str]]:
    if not words:
        return {source.name: [source.name] for source in case.sources.dispatchable}
    return Groups(case).chosen(words)
