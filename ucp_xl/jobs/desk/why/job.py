"""Answers for one source, one block, or both, from the schedule that the workbook holds."""

from dataclasses import dataclass, replace
from itertools import groupby

from ucp_xl.case import Timeline
from ucp_xl.cells import styles
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.sheet import Sheet
from ucp_xl.jobs.desk.blocks import block_numbers, period_of
from ucp_xl.jobs.desk.last_solve import last_solve
from ucp_xl.jobs.desk.requests import reading_of, watch_of
from ucp_xl.jobs.desk.sheets.columns import BLOCK
from ucp_xl.jobs.desk.why import explained_rows, reason_for, row_of
from ucp_xl.jobs.desk.why.network import network_name, network_reason, short_areas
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
    name: str
    period: int
    mw: float
    reason: Reason


def why(request: Request) -> Outcome:
    name, block, costed = (request.arguments.get(key) for key in ("name", "block", "cost"))
    if not (name or block) or (costed and not (name and block)):
        need = "both a name and a block" if costed else "a name, a block, or both"
        raise InputError([Problem(f"Give {need}.")])
    reading = reading_of(request, areas=True)
    result, horizon = last_solve(request.book, reading)
    case, timeline = result.case, result.case.timeline
    part = name and network_name(case, name)
    rows = [] if part else [row_of(case, name)] if name else list(explained_rows(case).values())
    periods = [period_of(timeline, block)] if block else range(timeline.periods)
    if len(periods) > _MOST_PERIODS:
        raise InputError([Problem(f"The span has {len(periods)} periods. Give a block or a time.")])
    answers = []
    for period in periods:
        for each in [part] if part else [] if name else short_areas(result, period):
            answers.append(_Answer(each, period, *network_reason(result, each, period)))
        for row in rows:
            asked = Question(result, row, period, horizon.first, horizon.periods_ahead > 0)
            answers.append(_Answer(asked.name, period, asked.mw[period], reason_for(asked)))
    lines = [answer.reason.text for answer in answers] if block else _changes(answers, timeline)
    figures: dict[str, object] = {
        "reasons": [
            {
                "name": answer.name,
                "time": timeline.time(answer.period).isoformat(timespec="minutes"),
                "rule": answer.reason.rule,
                "text": answer.reason.text,
            }
            for answer in answers
        ]
    }
    if name and block:
        if costed and part:
            lines.append("The Areas sheet gives what one more MW of each limit is worth.")
        elif costed:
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


def _changes(answers: list[_Answer], timeline: Timeline) -> list[str]:
    """One source's reasons through the span, each with the time from which it holds."""
    lines = []
    for reason, alike in groupby(answers, key=lambda answer: answer.reason):
        time = timeline.time(next(alike).period)
        lines.append(f"{time:%d %b %H:%M}  {reason.text}")
    return lines


def _sheet(result: Result, answers: list[_Answer]) -> Sheet:
    timeline = result.case.timeline
    blocks = block_numbers(timeline)
    table = table_of(
        [
            Column("Time", [timeline.time(answer.period) for answer in answers], styles.TIME),
            Column("Block", [blocks[answer.period] for answer in answers], BLOCK),
            Column("Name", [answer.name for answer in answers], styles.WRAPPED),
            numbers("MW", [round(answer.mw, 6) for answer in answers], styles.GRID_MW),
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
