"""Find the UCP_ calls in a formula's text, and put their answers in their place."""

import re
from dataclasses import dataclass
from datetime import datetime, time, timedelta

from ucp_xl.cells.book import Cell, ErrorCell, Rows
from ucp_xl.hosts.file.formula_text import TOKEN
from ucp_xl.hosts.file.serials import to_serial

# Excel saves a call as [1]!UCP_X(, 'C:\...\ucp_xl.xlam'!UCP_X(, _xll.UCP_X( or _xludf.UCP_X(.
_OURS = re.compile(r"(?:.*[!.])?(UCP_\w+)\(", re.IGNORECASE | re.DOTALL)


@dataclass(frozen=True)
class Call:
    name: str
    arguments: tuple[str, ...]
    start: int
    end: int


def innermost_calls(formula: str) -> list[Call]:
    """Those with no UCP_ call among their arguments, from left to right."""
    if "UCP_" not in formula.upper():
        return []
    calls, depth, name, start, cuts = [], 0, "", 0, list[int]()
    for token in TOKEN.finditer(formula):
        if token["call"] and (ours := _OURS.fullmatch(token[0])):
            depth, name, start, cuts = 1, ours[1].upper(), token.start(), [token.end()]
        elif not depth:
            continue
        elif token["call"] or token[0] in ("(", "{"):
            depth += 1
        elif token[0] == "," and depth == 1:
            cuts.append(token.end())
        elif token[0] in (")", "}") and not (depth := depth - 1):
            spans = zip(cuts, [*cuts[1:], token.end()], strict=True)
            arguments = tuple(formula[first : last - 1].strip() for first, last in spans)
            calls.append(Call(name, () if arguments == ("",) else arguments, start, token.end()))
    return calls


def answered(formula: str, call: Call, answer: Cell | Rows) -> str:
    text = array_constant(answer) if isinstance(answer, list | tuple) else f"({constant(answer)})"
    return formula[: call.start] + text + formula[call.end :]


def array_constant(rows: Rows) -> str:
    return "{" + ";".join(",".join(map(constant, row)) for row in rows) + "}"


def constant(value: object) -> str:
    if value is None or isinstance(value, str):
        return '"' + (value or "").replace('"', '""') + '"'
    if isinstance(value, ErrorCell):
        return value.text
    if isinstance(value, datetime | time | timedelta):
        # The function took the serial numbers that it was given for 1900 dates, in any workbook.
        value = to_serial(value, date1904=False)
    return str(value).upper()
