"""Why a unit or a contract does what it does in a period. Every reason given was checked."""

from ucp_xl.case import Case, Unit
from ucp_xl.cells.book import Cell
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.words import shown
from ucp_xl.inputs.tables.names import Names
from ucp_xl.jobs.desk.blocks import period_of
from ucp_xl.jobs.desk.why.contracts import contract_reason
from ucp_xl.jobs.desk.why.question import Question, Reason
from ucp_xl.jobs.desk.why.units import unit_reason
from ucp_xl.results.result import Result


def explain(result: Result, name: str, when: Cell) -> str:
    """`when` is a block number or a time, as `period_of` takes it."""
    return reason(result, row_of(result.case, name), period_of(result.case.timeline, when)).text


def reason(result: Result, row: int, period: int) -> Reason:
    """For a result that comes straight from a solve. `row` is that of `case.sources`."""
    return reason_for(Question(result, row, period, looks_ahead="look_ahead" in result.figures))


def reason_for(question: Question) -> Reason:
    return unit_reason(question) if isinstance(question.source, Unit) else contract_reason(question)


def row_of(case: Case, name: str) -> int:
    known = Names([source.name for source in case.sources.dispatchable])
    if (found := known.find(name)) is None:
        other = Names(case.sources.names).find(name)
        hint = " Why does not explain must-take or storage." if other else known.suggestion(name)
        text = f"{shown(name)} is not a unit or a contract.{hint}"
        raise InputError([Problem(text)])
    return case.sources.row(found)
