"""From a formula's arguments to a function's, and from its answer or its error to cells."""

import math
from collections.abc import Callable, Sequence
from functools import partial

from ucp_xl.cells.book import Cell, Rows
from ucp_xl.functions.arguments import as_rows, read_value
from ucp_xl.functions.declare import Answer, BadArgument, BadTable, Function, Value

MARK = "#UCP: "
LONGEST_TEXT = 255
"""Excel turns a whole array into #VALUE! if one text in it is longer."""


def evaluate(function: Function, args: Sequence[Cell | Rows]) -> Answer:
    try:
        answer = _or_message(partial(_evaluate, function, [as_rows(arg) for arg in args]))
    except BadTable as error:
        return f"{MARK}{error}"
    if isinstance(answer, list):
        return [[_shortened(value) for value in row] for row in answer]
    return answer


def _evaluate(function: Function, ranges: list[Rows]) -> Answer:
    declared = function.arguments[: -1 if function.takes_tables else None]
    if len(ranges) > len(declared) and not function.takes_tables:
        raise BadArgument(f"{function.name} takes {len(declared)} arguments.")
    ranges += [[[None]]] * (len(declared) - len(ranges))
    last = []
    if function.takes_tables:
        from ucp_xl.functions.tables import GivenTables

        last = [GivenTables.of(ranges[len(declared) :])]
    pairs = list(zip(declared, ranges, strict=False))
    spilling = [rows for argument, rows in pairs if argument.kind != "range"]
    height = _common_size([len(rows) for rows in spilling])
    width = _common_size([len(rows[0]) for rows in spilling])

    def at(row: int, column: int) -> Answer:
        values = [
            rows
            if argument.kind == "range"
            else read_value(argument, rows[row % len(rows)][column % len(rows[0])])
            for argument, rows in pairs
        ]
        return function.compute(*values, *last)

    if (height, width) == (1, 1):
        return at(0, 0)
    return _joined([[_or_message(partial(at, r, c)) for c in range(width)] for r in range(height)])


def _common_size(sizes: Sequence[int]) -> int:
    """As in Excel's own arithmetic, a single row or column stretches to fit the others."""
    if len(set(sizes) - {1}) > 1:
        raise BadArgument("The ranges are of different sizes.")
    return max(sizes, default=1)


def _joined(grid: list[list[Answer]]) -> list[list[Value]]:
    """An answer that is itself a row, as a unit's segments are, spreads along its row."""
    rows: list[list[Value]] = []
    for answers in grid:
        rows.append([])
        for answer in answers:
            if isinstance(answer, list) and (len(answer) > 1 or len(answers) > 1):
                raise BadArgument("Each answer fills several cells, so ask for one at a time.")
            rows[-1] += answer[0] if isinstance(answer, list) else [answer]
    width = max(map(len, rows))
    return [[*row, *[""] * (width - len(row))] for row in rows]


def _or_message(compute: Callable[[], Answer]) -> Answer:
    try:
        answer = compute()
    except Exception as error:
        # Ours say what is wrong in a planner's words. Any other is a bug, and must not hide.
        if isinstance(error, BadTable) or not type(error).__module__.startswith("ucp_xl."):
            raise
        return f"{MARK}{error}"
    if isinstance(answer, float) and not math.isfinite(answer):
        return f"{MARK}The answer is too large."
    return answer


def _shortened(value: Value) -> Value:
    too_long = isinstance(value, str) and len(value) > LONGEST_TEXT
    return f"{value!s:.{LONGEST_TEXT - 3}}..." if too_long else value
