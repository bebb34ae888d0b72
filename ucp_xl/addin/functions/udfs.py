"""The worksheet functions as xlwings UDFs, for the add-in's VBA wrappers to call.

xlwings defines its decorators only on Windows. Elsewhere, import this module with pywin32
stubbed and `xlwings.udfs` loaded.
"""

from collections.abc import Callable
from decimal import Decimal
from inspect import Parameter, Signature
from typing import Any

from xlwings.udfs import xlarg, xlfunc

from ucp_xl.cells.book import Cell, ErrorCell
from ucp_xl.functions import FUNCTIONS, call
from ucp_xl.functions.declare import Function
from ucp_xl.hosts.file.cell_xml import ERRORS
from ucp_xl.hosts.live.cells import error_cell

CATEGORY = "Unit commitment"


def _cell(value: Any) -> Cell:
    if isinstance(value, Decimal):  # A cell in a currency format.
        return float(value)
    if value in ERRORS:  # xlwings has named these already.
        return ErrorCell(value)
    cell: Cell = error_cell(value) or value
    return cell


def _wrap(function: Function) -> Callable[..., object]:
    def udf(*ranges: list[list[Any]] | None) -> object:
        args = [rows and [[_cell(value) for value in row] for row in rows] for rows in ranges]
        return call(function.name, args)

    helps = function.wizard_help
    kinds = [Parameter.POSITIONAL_OR_KEYWORD] * (len(helps) - function.takes_tables)
    parameters = map(Parameter, helps, [*kinds, Parameter.VAR_POSITIONAL])
    udf.__dict__["__signature__"] = Signature(list(parameters))
    udf.__annotations__ = {}  # xlwings would take them for converters.
    udf.__name__, udf.__doc__ = function.name, function.help
    for name, text in helps.items():
        xlarg(name, doc=text, ndim=2, err_to_str=True)(udf)
    return xlfunc(udf, category=CATEGORY)


UDFS = [_wrap(function) for function in FUNCTIONS.values()]
globals().update({udf.__name__: udf for udf in UDFS})
