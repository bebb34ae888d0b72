"""A spreadsheet test that is true while a block of cells holds what it holds now.

It compares sums, weighted by position, with their values as worked out here. Wherever
spreadsheets may differ on a sum, each answer is accepted, so that the test fails only on a change.
"""

import math
import string
from collections.abc import Iterable, Sequence
from datetime import datetime, time, timedelta

from ucp_xl.inputs.book import Cell, Rows

# Numbers under this size get a sum of their own, or a start cost would drown a Cost c.
SMALL = 100
# Text is watched only in the first row of a larger block, to keep recalculation quick.
MOST_TEXT_CELLS = 50_000
_LETTERS = string.digits + string.ascii_letters
_LETTER_CODES = len(_LETTERS) + 2
_DAY = timedelta(days=1)
_EPOCH = datetime(1899, 12, 30)
_DAYS_TO_1904 = 1462
_ROUNDING = 1.2e-16
# Excel keeps 15 digits of a number in a formula, which is worth this many roundings.
_ROUNDINGS_IN_A_CONSTANT = 200

Weighted = Sequence[tuple[Cell, float]]


def unchanged_test(rows: Rows, cells: str, first_row: str, corner: str) -> str:
    """`rows` are the values of `cells`, none an error; `corner` is the top left one."""
    weighted = _weighted(rows)
    weights = _weights_formula(cells, corner)
    tests = [
        _count_test(weighted, cells),
        _sum_test(weighted, f"SUMPRODUCT({cells},{weights})"),
        _sum_test(
            [(value, weight) for value, weight in weighted if abs(_number(value)) < SMALL],
            f"SUMPRODUCT({cells},({cells}<{SMALL})*({cells}>-{SMALL})*{weights})",
        ),
    ]
    if any(isinstance(value, bool) for value, _ in weighted):
        tests.append(_truth_test(weighted, cells, weights))
    if len(rows) * len(rows[0]) > MOST_TEXT_CELLS:
        tests.append(_text_test(_weighted(rows[:1]), first_row, corner))
    else:
        tests.append(_text_test(weighted, cells, corner))
    return f"AND({','.join(tests)})"


def _weighted(rows: Rows) -> Weighted:
    return [
        (value, math.sqrt(down + 1 + math.pi * across))
        for down, row in enumerate(rows)
        for across, value in enumerate(row)
        if value is not None
    ]


def _weights_formula(cells: str, corner: str) -> str:
    """Counted from the corner, so that inserting rows above the block changes nothing."""
    down = f"ROW({cells})-MIN(ROW({corner}))+1"
    return f"SQRT({down}+PI()*(COLUMN({cells})-MIN(COLUMN({corner}))))"


def _number(value: Cell) -> float:
    """The cell as Excel's SUMPRODUCT takes it, with times to the second."""
    if isinstance(value, float | int):
        return 0.0 if isinstance(value, bool) else value
    if isinstance(value, datetime):
        value = value - _EPOCH
    elif isinstance(value, time):
        value = datetime.combine(_EPOCH, value) - _EPOCH
    if isinstance(value, timedelta):
        return round(value.total_seconds()) / _DAY.total_seconds()
    return 0.0


def _count_test(weighted: Weighted, cells: str) -> str:
    """Tells a zero from a blank. LibreOffice counts TRUE and FALSE as numbers; Excel does not."""
    numbers = sum(not isinstance(value, str | bool) for value, _ in weighted)
    truths = sum(isinstance(value, bool) for value, _ in weighted)
    return _near(f"COUNT({cells})", [numbers, numbers + truths], 0.5)


def _sum_test(weighted: Weighted, formula: str) -> str:
    terms = [_number(value) * weight for value, weight in weighted]
    total = math.fsum(terms)
    true = math.fsum(weight for value, weight in weighted if value is True)
    in_1904 = _DAYS_TO_1904 * math.fsum(w for value, w in weighted if isinstance(value, datetime))
    slack = math.fsum(
        _time_slack(value) * weight
        for value, weight in weighted
        if isinstance(value, datetime | time | timedelta)
    )
    answers = [total + extra - less for extra in (0, true) for less in (0, in_1904)]
    return _near(formula, answers, slack + _rounding([*terms, true]))


def _time_slack(value: datetime | time | timedelta) -> float:
    """In days. Hosts round times, and disagree about the days before Excel's 29 February 1900."""
    early = isinstance(value, datetime) and value < datetime(1900, 3, 2)
    return 1.1 if early else timedelta(seconds=1) / _DAY


def _truth_test(weighted: Weighted, cells: str, weights: str) -> str:
    """In LibreOffice 1 equals TRUE."""
    true = [weight for value, weight in weighted if value is True]
    ones = [weight for value, weight in weighted if _number(value) == 1]
    answers = [math.fsum(true), math.fsum(true + ones)]
    return _near(f"SUMPRODUCT(({cells}=TRUE)*{weights})", answers, _rounding(true + ones))


def _text_test(weighted: Weighted, cells: str, corner: str) -> str:
    """Each text's length, first letter and last letter."""
    texts = [(value, weight) for value, weight in weighted if isinstance(value, str) and value]
    terms = [
        len(text) * (_code(text[0]) + _LETTER_CODES * _code(text[-1])) * weight
        for text, weight in texts
    ]
    # Spreadsheets count line ends and emoji in different ways.
    slack = sum(
        2 * len(text) * _LETTER_CODES**2 * weight
        for text, weight in texts
        if max(text) > "\uffff" or min(text) < "\n" or any("\n" < char < " " for char in text)
    )
    first, last = (f'FIND({end}({cells}),"{_LETTERS}"&{end}({cells}))' for end in ("LEFT", "RIGHT"))
    formula = (
        f"SUMPRODUCT(ISTEXT({cells})*LEN({cells})*({first}+{_LETTER_CODES}*{last})"
        f"*{_weights_formula(cells, corner)})"
    )
    return _near(formula, [math.fsum(terms)], slack + _rounding(terms))


def _code(char: str) -> int:
    return (_LETTERS + char).index(char) + 1


def _rounding(terms: Sequence[float]) -> float:
    """A bound on the error of adding `terms` in any order."""
    size = math.fsum(map(abs, terms))
    return (len(terms) + _ROUNDINGS_IN_A_CONSTANT) * _ROUNDING * size + 1e-12


def _near(formula: str, answers: Iterable[float], slack: float) -> str:
    constants = sorted({f"{answer:.15G}" for answer in answers})
    return f"SUMPRODUCT(--(ABS({formula}-{{{','.join(constants)}}})<={slack * 1.1:.2G}))>0"
