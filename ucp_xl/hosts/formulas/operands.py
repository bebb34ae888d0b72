"""The parts of a formula whose text, if it is text, the formula turns into a number."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ucp_xl.hosts.file.formula_text import TOKEN

_TAKE_DATES = {
    *("DATEVALUE", "TIMEVALUE", "VALUE", "NUMBERVALUE", "TEXT", "INT", "TRUNC", "ROUND", "MOD"),
    *("YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND", "WEEKDAY", "WEEKNUM", "ISOWEEKNUM"),
    *("EDATE", "EOMONTH", "DAYS", "DAYS360", "DATEDIF", "YEARFRAC", "FLOOR", "CEILING", "MROUND"),
    *("WORKDAY", "WORKDAY.INTL", "NETWORKDAYS", "NETWORKDAYS.INTL"),
}
# Where the criteria are among the arguments. Each follows its range.
_CRITERIA = {
    **dict.fromkeys(("COUNTIF", "SUMIF", "AVERAGEIF"), slice(1, 2)),
    **dict.fromkeys(("SUMIFS", "AVERAGEIFS", "MAXIFS", "MINIFS"), slice(2, None, 2)),
    "COUNTIFS": slice(1, None, 2),
}
_ARITHMETIC = set("+-*/^")
_OPERATORS = _ARITHMETIC | set("&=<>")


class Operand(NamedTuple):
    expression: str
    among: str | None = None
    """For a criterion, the range that it tests."""


@dataclass
class _Bracket:
    function: str
    argument_start: int
    term_start: int
    operator: str = ""
    arguments: list[str] = field(default_factory=list)


def converted_operands(formula: str) -> Iterator[Operand]:
    formula += ")"
    brackets = [_Bracket("", 0, 0)]
    for token in TOKEN.finditer(formula):
        mark = token["other"]
        if token["call"] or mark in ("(", "{"):
            name = token[0][:-1].upper().removeprefix("_XLFN.")
            brackets.append(_Bracket(name, token.end(), token.end()))
        elif brackets and (mark in _OPERATORS or mark in (",", ";", ")", "}")):
            inner = brackets[-1]
            term = formula[inner.term_start : token.start()].strip()
            if term and {inner.operator, mark} & _ARITHMETIC:
                yield Operand(term)
            inner.operator, inner.term_start = mark, token.end()
            if mark not in _OPERATORS:
                inner.arguments.append(formula[inner.argument_start : token.start()].strip())
                inner.argument_start = token.end()
            if mark in (")", "}"):
                yield from _converted_arguments(brackets.pop())


def references(expression: str) -> Iterator[str]:
    """Its cells, names and Table references."""
    sheet = ""
    for token in TOKEN.finditer(expression):
        if token["cells"] or token["table"] or (token["word"] and not token[0][0].isdigit()):
            yield sheet + token[0]
        sheet = token["sheet"] or ""


def _converted_arguments(call: _Bracket) -> Iterator[Operand]:
    if call.function in _TAKE_DATES:
        yield from map(Operand, call.arguments)
    elif call.function in _CRITERIA:
        for position in range(len(call.arguments))[_CRITERIA[call.function]]:
            yield Operand(call.arguments[position], among=call.arguments[position - 1])
