"""The worksheet functions. Excel reaches them through `udfs`, and `recalc` through `call`."""

from collections.abc import Sequence

from ucp_xl.cells.book import Cell, Rows
from ucp_xl.functions import arithmetic, fleet, schedules
from ucp_xl.functions.declare import Answer, Function

FUNCTIONS: dict[str, Function] = {
    value.name: value
    for module in (arithmetic, fleet, schedules)
    for value in vars(module).values()
    if isinstance(value, Function)
}


def call(name: str, args: Sequence[Cell | Rows]) -> Answer:
    """A value, or rows that spill. Bad arguments give text that starts with `#UCP: `."""
    from ucp_xl.functions.calling import evaluate

    return evaluate(FUNCTIONS[name.upper()], args)
