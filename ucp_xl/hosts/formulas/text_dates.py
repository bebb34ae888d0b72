"""Find the formulas that turn text such as 01-04-2025 into a date.

Excel reads it by the computer's regional settings, which a file does not record. The engine takes
it for 4 January, and cannot read 13-04-2025 or 1-Apr-2025 at all.
"""

import re
from collections.abc import Iterable, Mapping

from ucp_xl.cells.book import Cell, Rows
from ucp_xl.hosts.file.structure import Place, Structure
from ucp_xl.hosts.formulas.engine import Unavailable
from ucp_xl.hosts.formulas.operands import Operand, converted_operands, references
from ucp_xl.hosts.formulas.probes import Probes

REASON = (
    "it turns text into a date, which depends on regional settings "
    "(use DATE, or write the year first, as 2025-04-01)"
)

_MONTH = (
    "(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    "|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)"
)
_DATE = (
    rf" *(?:\d\d?[-/]\d\d?[-/]\d\d+|\d\d?[-/ ]*{_MONTH}[-/, ]*\d*|{_MONTH}[-/ ]*\d+(?:[-/, ]+\d+)?)"
    r"(?: +[\d:.]+ ?(?:[ap]m)?)? *"
)
_VALUE = re.compile(rf"(?P<order>[<>]=?)?(?:<>|=)?{_DATE}", re.IGNORECASE)
_TEXT_ELEMENT = re.compile(f't(?: xml:space="preserve")?>(?i:{_DATE})<'.encode())
_MAKES_DATES = re.compile(
    rf'"[^"]*[-/]|{_MONTH}[^"]*"|TEXT|(?:LEFT|MID|RIGHT|OFFSET|INDIRECT)\(', re.IGNORECASE
)
# Anything else gives a number, and may be slow to work out again.
_MAY_BE_TEXT = re.compile(
    r"[^\d#(][^(]*$|.*\]$"  # A reference, a name or a text.
    r"|(?!SUM|COUNT|AVERAGE|(?:_xlfn\.)?(?:MIN|MAX)).*&"
    r"|(?:_xlfn\.)?(?:LEFT|MID|RIGHT|TRIM|CLEAN|TEXT\w*|CONCAT\w*|SUBSTITUTE|REPLACE"
    r"|INDEX|[VHX]?LOOKUP|IF|IFERROR|CHOOSE|OFFSET|INDIRECT)\(",
    re.IGNORECASE | re.DOTALL,
)


def misread(
    formulas: Mapping[Place, str], values: Iterable[object], structure: Structure, probes: Probes
) -> set[Place]:
    """`values` are what the formulas gave."""
    # Most workbooks have no such text in any cell, and their references need not be followed.
    in_cells = any(map(_date_in, values)) or _has_typed_dates(structure)
    suspects = [
        (place, operand)
        for place, text in formulas.items()
        if in_cells or _MAKES_DATES.search(text)
        for operand in converted_operands(text)
        if _MAY_BE_TEXT.match(operand.expression)
        if in_cells or _MAKES_DATES.search(operand.expression)
    ]
    while True:
        search = _Search(probes)
        found = {place for place, operand in suspects if search.is_misread(operand, place)}
        if not probes.wants_calculation:
            return found
        probes.calculate()


class _Search:
    def __init__(self, probes: Probes) -> None:
        self._probes = probes
        # A long range, which many formulas may share, is looked through once.
        self._seen: dict[int, tuple[Rows, set[str]]] = {}

    def is_misread(self, operand: Operand, place: Place) -> bool:
        if not self._may_give_a_date(operand.expression, place):
            return False
        held = self._holds(operand.expression, place)
        if operand.among is None or "date" not in held:
            return "date" in held
        # Text is equal to the same text in any region.
        return "order" in held or "number" in self._holds(operand.among, place)

    def _may_give_a_date(self, expression: str, place: Place) -> bool:
        """Its references are quicker to look at than it is to work out."""
        return bool(_MAKES_DATES.search(expression)) or any(
            "date" in self._holds(reference, place) for reference in references(expression)
        )

    def _holds(self, expression: str, place: Place) -> set[str]:
        rows = self._probes.rows(expression, place)
        if isinstance(rows, Unavailable):
            return set()
        if id(rows) not in self._seen:
            self._seen[id(rows)] = rows, {k for row in rows for cell in row for k in _kinds(cell)}
        return self._seen[id(rows)][1]


def _kinds(cell: Cell) -> tuple[str, ...]:
    if date := _date_in(cell):
        return ("date", "order") if date["order"] else ("date",)
    return ("number",) if isinstance(cell, float) else ()


def _date_in(value: object) -> re.Match[str] | None:
    return _VALUE.fullmatch(value) if isinstance(value, str) else None


def _has_typed_dates(structure: Structure) -> bool:
    parts = [structure.linked("sharedStrings"), *(tab.part for tab in structure.user_tabs())]
    for part in filter(None, parts):
        last = b""
        for piece in structure.package.member(part).pieces():
            if _TEXT_ELEMENT.search(last + piece):
                return True
            last = piece[-100:]
    return False
