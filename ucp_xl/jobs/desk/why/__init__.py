"""Why a source or the exchange does what it does in a period. Every reason given was checked."""

from ucp_xl.case import Case, MustTake, Storage, Trade, Unit
from ucp_xl.cells.book import Cell
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.words import shown
from ucp_xl.inputs.tables.names import Names
from ucp_xl.jobs.desk.blocks import period_of
from ucp_xl.jobs.desk.why.contracts import contract_reason
from ucp_xl.jobs.desk.why.exchange import exchange_reason, trade_reason
from ucp_xl.jobs.desk.why.network import network_name, network_reason, with_congestion
from ucp_xl.jobs.desk.why.question import EXCHANGE, Question, Reason
from ucp_xl.jobs.desk.why.stores import store_reason
from ucp_xl.jobs.desk.why.units import unit_reason
from ucp_xl.results.result import Result


def explain(result: Result, name: str, when: Cell) -> str:
    """`when` is a block number or a time, as `period_of` takes it."""
    if part := network_name(result.case, name):
        return network_reason(result, part, period_of(result.case.timeline, when))[1].text
    return reason(result, row_of(result.case, name), period_of(result.case.timeline, when)).text


def reason(result: Result, row: int, period: int) -> Reason:
    """For a result that comes straight from a solve. `row` is that of `case.sources`."""
    return reason_for(Question(result, row, period, looks_ahead="look_ahead" in result.figures))


def reason_for(question: Question) -> Reason:
    if isinstance(question.source, Trade):
        return trade_reason(question)
    return with_congestion(question, _of_the_source(question))


def _of_the_source(question: Question) -> Reason:
    source = question.source
    if source is None:
        return exchange_reason(question)
    if isinstance(source, Storage):
        return store_reason(question, source)
    return unit_reason(question) if isinstance(source, Unit) else contract_reason(question)


def explained_rows(case: Case) -> dict[str, int]:
    """By name, all but must-take. A source that is called Exchange keeps that name."""
    sources = case.sources.all
    rows = {s.name: row for row, s in enumerate(sources) if not isinstance(s, MustTake)}
    if case.market:
        rows.setdefault(EXCHANGE, len(sources))
    return rows


def row_of(case: Case, name: str) -> int:
    rows = explained_rows(case)
    known = Names(list(rows))
    if (found := known.find(name)) is None:
        must_take = Names(case.sources.names).find(name)
        hint = " Why does not explain must-take." if must_take else known.suggestion(name)
        raise InputError([Problem(f"{shown(name)} is not a unit, a contract or a store.{hint}")])
    return rows[found]
