"""A spreadsheet test that is true while a block of cells holds what it holds now.

It compares sums, weighted by position, with their values as worked out here. Wherever
spreadsheets may differ on a sum, each answer is accepted, so that the test fails only on a change.
"""

import math
import string
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta

import numpy as np

from ucp_xl.case.timeline import Floats
from ucp_xl.cells.book import Cell, ErrorCell

# Numbers under this size get a sum of their own, or a start cost would drown a Cost c.
SMALL = 100
# Text is watched only in the first row of a larger block, to keep recalculation quick.
MOST_TEXT_CELLS = 20_000
_LETTERS = string.digits + string.ascii_letters
_LETTER_CODES = len(_LETTERS) + 2
_SECONDS_IN_A_DAY = 86_400
_EPOCH = datetime(1899, 12, 30)
_DAYS_TO_1904 = 1462
_FIRST_SURE_DAY = 62  # Hosts disagree about the days up to Excel's 29 February 1900.
_ROUNDING = 1.2e-16
# Excel keeps 15 digits of a number in a formula, which is worth this many roundings.
_ROUNDINGS_IN_A_CONSTANT = 200
# The blanks and numbers of a column are converted in one step, after this many rows of headings.
_HEAD = 8


@dataclass
class Column:
    """A column's cells, sorted by how a spreadsheet sums them. Lists hold row numbers."""

    numbers: Floats
    """Dates and times in days; NaN where there is no number."""
    dates: list[int] = field(default_factory=list)
    times: list[int] = field(default_factory=list)
    truths: dict[int, bool] = field(default_factory=dict)
    texts: dict[int, str] = field(default_factory=dict)
    has_error: bool = False

    @classmethod
    def of(cls, cells: Sequence[Cell]) -> "Column":
        column = cls(np.full(len(cells), np.nan))
        body = cells[_HEAD:]
        kinds = set(map(type, body)) - {type(None)}
        if kinds <= {float, int}:
            column.numbers[_HEAD:] = np.array(body, dtype=float)
        elif kinds == {datetime}:
            column.dates = [row for row, cell in enumerate(body, _HEAD) if cell]
            seconds = [(cell - _EPOCH).total_seconds() for cell in body if type(cell) is datetime]
            column.numbers[column.dates] = np.array(seconds) / _SECONDS_IN_A_DAY
        else:
            body = ()
        for row, cell in enumerate(cells[: len(cells) - len(body)]):
            column._sort(row, cell)
        return column

    def _sort(self, row: int, cell: Cell) -> None:
        if isinstance(cell, str):
            self.texts[row] = cell
        elif isinstance(cell, bool):
            self.truths[row] = cell
        elif isinstance(cell, float | int):
            self.numbers[row] = cell
        elif isinstance(cell, ErrorCell):
            self.has_error = True
        elif cell is not None:
            (self.dates if isinstance(cell, datetime) else self.times).append(row)
            moment = datetime.combine(_EPOCH, cell) if isinstance(cell, time) else cell
            span = moment - _EPOCH if isinstance(moment, datetime) else moment
            self.numbers[row] = span / timedelta(days=1)


def unchanged_test(columns: Sequence[Column], cells: str, first_row: str, corner: str) -> str:
    """`columns` are the values of `cells`, none an error; `corner` is the top left cell."""
    numbers = np.array([column.numbers for column in columns])
    across, down = np.ogrid[: len(numbers), : numbers.shape[1]]
    weights = np.sqrt(down + 1 + math.pi * across)
    weighting = _weights_formula(cells, corner)
    count = int(np.isfinite(numbers).sum())
    numbers[np.isnan(numbers)] = 0
    true, false, dates, times = (np.zeros(numbers.shape, dtype=bool) for _ in range(4))
    for index, column in enumerate(columns):
        dates[index, column.dates] = times[index, column.times] = True
        for row, truth in column.truths.items():
            (true if truth else false)[index, row] = True
    truths, true_weight = int((true | false).sum()), weights[true].sum()

    def sum_test(formula: str, taken: Floats) -> str:
        terms, dated = numbers * taken, taken[dates]
        early = taken[dates & (numbers < _FIRST_SURE_DAY)].sum()
        # Hosts round times to the second.
        slack = (dated.sum() + taken[times].sum()) / _SECONDS_IN_A_DAY + 1.1 * early
        shifts = (0, _DAYS_TO_1904 * dated.sum())
        answers = [terms.sum() + extra - less for extra in (0, true_weight) for less in shifts]
        return _near(formula, answers, slack + _rounding(count, np.abs(terms).sum() + true_weight))

    small = f"({cells}<{SMALL})*({cells}>-{SMALL})"
    tests = [
        # Tells a zero from a blank. LibreOffice counts TRUE and FALSE as numbers; Excel does not.
        _near(f"COUNT({cells})", [count, count + truths], 0.5),
        sum_test(f"SUMPRODUCT({cells},{weighting})", weights),
        sum_test(f"SUMPRODUCT({cells},{small}*{weighting})", weights * (np.abs(numbers) < SMALL)),
    ]
    if truths:
        # In LibreOffice 1 equals TRUE.
        most = true_weight + weights[numbers == 1].sum()
        formula = f"SUMPRODUCT(({cells}=TRUE)*{weighting})"
        tests.append(_near(formula, [true_weight, most], _rounding(count + truths, most)))
    whole = numbers.size <= MOST_TEXT_CELLS
    texts = [
        (text, float(weights[index, row]))
        for index, column in enumerate(columns)
        for row, text in column.texts.items()
        if text and (whole or not row)
    ]
    tests.append(_text_test(texts, cells if whole else first_row, corner))
    return f"AND({','.join(tests)})"


def _weights_formula(cells: str, corner: str) -> str:
    """Counted from the corner, so that inserting rows above the block changes nothing."""
    down = f"ROW({cells})-MIN(ROW({corner}))+1"
    return f"SQRT({down}+PI()*(COLUMN({cells})-MIN(COLUMN({corner}))))"


def _text_test(texts: Sequence[tuple[str, float]], cells: str, corner: str) -> str:
    """Each text's length, its first letter and its last two."""
    total = slack = 0.0
    for text, weight in texts:
        code = _code(text[0]) + _LETTER_CODES * (_code(text[-1]) + math.pi * _code(f" {text}"[-2]))
        total += len(text) * code * weight
        # Spreadsheets count line ends and emoji in different ways.
        if max(text) > "\uffff" or min(text.replace("\n", " ")) < " ":
            slack += 10 * len(text) * _LETTER_CODES**2 * weight
    # The space is for blank cells: LibreOffice's FIND refuses to look for nothing.
    letters = (f'LEFT({cells}&" ")', f'RIGHT(" "&{cells})', f'LEFT(RIGHT(" "&{cells},2))')
    first, last, before = (f'FIND({letter},"{_LETTERS}"&{letter})' for letter in letters)
    formula = (
        f"SUMPRODUCT(ISTEXT({cells})*LEN({cells})*({first}+{_LETTER_CODES}*({last}+PI()*{before}))"
        f"*{_weights_formula(cells, corner)})"
    )
    return _near(formula, [total], slack + _rounding(len(texts), total))


def _code(char: str) -> int:
    return (_LETTERS + char).index(char) + 1


def _rounding(count: int, size: float) -> float:
    """A bound on the error of adding, in any order, `count` terms whose sizes total `size`."""
    return (count + _ROUNDINGS_IN_A_CONSTANT) * _ROUNDING * size + 1e-12


def _near(formula: str, answers: Iterable[float], slack: float) -> str:
    constants = sorted({f"{answer:.15G}" for answer in answers})
    return f"SUMPRODUCT(--(ABS({formula}-{{{','.join(constants)}}})<={slack * 1.1:.2G}))>0"
