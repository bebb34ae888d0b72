"""The value of pooling."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ucp_xl.cells.errors import refusal
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.pool.pooling import combined, pooling_of
from ucp_xl.jobs.studies.pool.reading import read_shares
from ucp_xl.jobs.studies.pool.sheet import pooling_lines, pooling_sheet
from ucp_xl.jobs.studies.pool.steps import LABELS, Steps, solve_steps
from ucp_xl.jobs.studies.shared.session import labelled, open_batch, outcome, study_warnings
from ucp_xl.jobs.studies.shared.study import read_study
from ucp_xl.results.areas import priced_in_money
from ucp_xl.results.wording import counted


def run(request: Request) -> Outcome:
    study = read_study(request, partial(read_book, areas=True))
    reading, sample = study.reading, study.sample
    if not reading.case.areas:
        raise refusal("Pooling needs two or more areas. Head a column of Demand with each name.")
    stations, notes = read_shares(request.book, reading)
    suffixes = [f" ({span})" for span in sample.spans] or [""]
    cases = sample.cases(replace(reading.case, alone=stations))
    with open_batch(request) as batch:
        solved = solve_steps(list(zip(suffixes, cases, strict=True)), reading.options, batch)
    each = [pooling_of(steps) for steps in solved]
    pooling, spans = combined(each, sample), dict(zip(map(str, sample.spans), each, strict=False))
    warnings = [*study_warnings(reading, batch, notes), *study.warnings]
    for suffix, steps in zip(suffixes, solved, strict=True):
        warnings += _warnings(steps, suffix)
    figures = pooling.figures()
    if spans:
        figures["by_span"] = [span.figures() for span in each]
    found = outcome(
        reading.case,
        batch,
        sheets=[pooling_sheet(pooling, spans, study.caption, warnings)],
        lines=pooling_lines(pooling),
        warnings=warnings,
        figures=figures,
    )
    return study.finished(found, {"Saving": [span.saving().total_cost for span in each]})


def _warnings(steps: Steps, suffix: str) -> Iterator[str]:
    for label, result in zip(LABELS.values(), steps, strict=True):
        yield from labelled(label + suffix, result)
    if steps.shared_pooled.shortfalls:
        yield (
            f"{LABELS['shared_pooled']}{suffix}: each area's own sources must stay as they were "
            "alone, so they cannot make up what is short, even where they have room."
        )
    if penalised := int((~priced_in_money(steps.all_pooled)).sum()):
        yield (
            f"A penalty sets an area's price in {counted(penalised, 'period')}{suffix}. The gains "
            "settle trade at that price, so they may be far too large. The saving is not affected."
        )
