"""Answers for one source, one block, or both, from the schedule that the workbook holds."""

from dataclasses import dataclass, replace
from itertools import groupby

from ucp_xl.cells import styles
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.sheet import Sheet
from ucp_xl.jobs.desk.blocks import block_numbers, period_of
from ucp_xl.jobs.desk.last_solve import last_solve
from ucp_xl.jobs.desk.requests import reading_of, watch_of
from ucp_xl.jobs.desk.sheets.columns import BLOCK
from ucp_xl.jobs.desk.why import explained_rows, reason_for, row_of
from ucp_xl.jobs.desk.why.otherwise import cost_of_otherwise
from ucp_xl.jobs.desk.why.question import Question, Reason
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.report.captions import caption
from ucp_xl.report.kit import frozen_sheet
from ucp_xl.report.layout import table_page
from ucp_xl.report.table import Column, numbers, table_of
from ucp_xl.results.result import Result

_MOST_PERIODS = 192


@dataclass(frozen=True)
class _Answer:
    question: Question
    reason: Reason


def why(request: Request) -> Outcome:
    name, block, costed = (request.arguments.get(key) for key in ("name", "block", "cost"))
    if not (name or block) or (costed and not (name and block)):
        need = "both a name and a block" if costed else "a name, a block, or both"
        raise InputError([Problem(f"Give {need}.")])
    reading = reading_of(request)
    result, horizon = last_solve(request.book, reading)
    case, timeline = result.case, result.case.timeline
    rows = [row_of(case, name)] if name else list(explained_rows(case).values())
    periods = [period_of(timeline, block)] if block else range(timeline.periods)
    if len(periods) > _MOST_PERIODS:
        raise InputError([Problem(f"The span has {len(periods)} periods. Give a block or a time.")])
    questions = [
        Question(result, row, period, horizon.first, horizon.periods_ahead > 0)
        for period in periods
        for row in rows
    ]
    answers = [_Answer(question, reason_for(question)) for question in questions]
    lines = [answer.reason.text for answer in answers] if block else _changes(answers)
    figures: dict[str, object] = {
        "reasons": [
            {
                "name": answer.question.name,
                "time": timeline.time(answer.question.period).isoformat(timespec="minutes"),
                "rule": answer.reason.rule,
                "text": answer.reason.text,
            }
            for answer in answers
        ]
    }
    if name and block:
        if costed:
            otherwise = cost_of_otherwise(
                horizon, result, rows[0], periods[0], watch_of(request, "Re-solving")
            )
            lines.append(otherwise.text)
            if horizon.periods_ahead and otherwise.cost is not None:
                lines[-1] += " The look-ahead is counted too."
            figures["cost_of_otherwise"] = otherwise.cost
        # One sentence needs no sheet, so the workbook is left as it is.
        return Outcome(lines=lines, warnings=reading.warnings, figures=figures)
    return Outcome(
        sheets=[_sheet(result, answers)], lines=lines, warnings=reading.warnings, figures=figures
    )


def _changes(answers: list[_Answer]) -> list[str]:
    """One source's reasons through the span, each with the time from which it holds."""
    lines = []
    for reason, alike in groupby(answers, key=lambda answer: answer.reason):
        question = next(alike).question
        time = question.result.case.timeline.time(question.period)
        lines.append(f"{time:%d %b %H:%M}  {reason.text}")
    return lines


def _sheet(result: Result, answers: list[_Answer]) -> Sheet:
    timeline, asked = result.case.timeline, [answer.question for answer in answers]
    blocks = block_numbers(timeline)
    table = table_of(
        [
            Column("Time", [timeline.time(question.period) for question in asked], styles.TIME),
            Column("Block", [blocks[question.period] for question in asked], BLOCK),
            Column("Name", [question.name for question in asked], styles.WRAPPED),
            numbers("MW", [round(q.mw[q.period], 6) for q in asked], styles.GRID_MW),
            Column(
                "Decided by",
                [answer.reason.rule.capitalize() for answer in answers],
                replace(styles.TEXT, align="center"),
            ),
            Column("Why", [answer.reason.text for answer in answers], styles.WRAPPED),
        ]
    )
    # Wrapped cells align with the top of a row, so all of them must be.
    table = replace(table, styles=[replace(style, wrap=True) for style in table.styles])
    page = table_page(table, "Why", caption(result.case), widths=(19, 7, 18, 9, 20, 120))
    page.table(table, name="Result_Why")
    return frozen_sheet(page, "why", "Why")
