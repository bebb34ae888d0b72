"""The worksheet functions. Excel reaches them through `udfs`, and `recalc` through `call`."""

from collections.abc import Sequence

from ucp_xl.addin.functions import arithmetic, fleet, schedules
from ucp_xl.addin.functions.declare import Answer, Function
from ucp_xl.inputs.book import Cell, Rows

FUNCTIONS: dict[str, Function] = {
    value.name: value
    for module in (arithmetic, fleet, schedules)
    for value in vars(module).values()
    if isinstance(value, Function)
}


def call(name: str, args: Sequence[Cell | Rows]) -> Answer:
    """A value, or rows that spill. Bad arguments give text that starts with `#UCP: `."""
    from ucp_xl.addin.functions.calling import evaluate

    return evaluate(FUNCTIONS[name.upper()], args)
