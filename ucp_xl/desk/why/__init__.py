"""Why a unit or a contract does what it does in a period. Every reason given was checked."""

from difflib import get_close_matches

from ucp_xl.case import Case
from ucp_xl.desk.blocks import period_of
from ucp_xl.desk.why.contracts import contract_reason
from ucp_xl.desk.why.question import Question, Reason
from ucp_xl.desk.why.units import unit_reason
from ucp_xl.inputs.book import Cell
from ucp_xl.inputs.errors import InputError, Problem
from ucp_xl.results.result import Result


def explain(result: Result, name: str, when: Cell) -> str:
    """`when` is a block number or a time, as `period_of` takes it."""
    return reason(result, row_of(result.case, name), period_of(result.case.timeline, when)).text


def reason(result: Result, row: int, period: int) -> Reason:
    """Rows count through the units, then the contracts."""
    question = Question(result, row, period)
    return unit_reason(question) if row < len(result.case.units) else contract_reason(question)


def row_of(case: Case, name: str) -> int:
    names = [unit.name for unit in case.units] + [contract.name for contract in case.contracts]
    keys = [" ".join(known.casefold().split()) for known in names]
    key = " ".join(name.casefold().split())
    if key in keys:
        return keys.index(key)
    hint = "".join(
        f" Did you mean '{names[keys.index(k)]}'?" for k in get_close_matches(key, keys, 1)
    )
    raise InputError([Problem(f"'{name}' is not a unit or a contract.{hint}")])
