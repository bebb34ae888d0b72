"""A stack of header rows as one label for each column."""

import re
from collections.abc import Collection, Sequence

from ucp_xl.cells.words import as_text, is_blank, tidy
from ucp_xl.inputs.layout.axis import FoundColumn, numbers_the_columns
from ucp_xl.inputs.layout.sheet import Sheet
from ucp_xl.inputs.series.marks import is_text, is_value, kind_of
from ucp_xl.inputs.series.roles import role_of
from ucp_xl.inputs.series.titles import days_in, line_of, without_units


def header_rows(
    sheet: Sheet, first: int, floor: int, timed: Sequence[FoundColumn], values: Collection[int]
) -> list[int]:
    """From the row that heads the time down to `first`, and any rows of groups above it."""
    named = [c.header_row for c in timed if c.role and c.header_row is not None]
    above = [row for row in range(max(floor, first - 12), first) if sheet.filled(row)]
    above = [row for row in above if not numbers_the_columns(sheet, row)]
    top = min(named, default=above[-1] if above else first)
    rows = [row for row in above if row >= top and _heads(sheet, row, values, row == top)]
    while top - 1 in above and _groups(sheet, top - 1, values):
        top -= 1
        rows.insert(0, top)
    return rows


def _heads(sheet: Sheet, row: int, values: Collection[int], surely: bool) -> bool:
    """False of a line under the header that dates or names the rows, or gives shares."""
    filled = sheet.filled(row)
    dated = len(filled) <= 2 and min(filled) not in values and days_in(line_of(filled.values()))
    over = [as_text(cell) for column, cell in filled.items() if column in values]
    shares = all("%" in text and is_value(text) for text in over)
    return bool(over) and (surely or not (dated or shares))


def _groups(sheet: Sheet, row: int, values: Collection[int]) -> bool:
    filled = sheet.filled(row)
    over = [cell for column, cell in filled.items() if column in values]
    beside = [cell for column, cell in filled.items() if column < min(values)]
    if len(over) > 1 and all(kind_of(cell, numbers=False) == "date" for cell in over):
        return True
    if not over or not all(map(is_text, over)) or days_in(line_of(filled.values())):
        return False
    if any(as_text(cell).endswith((":", ":-")) for cell in (*beside, *over)):
        return False
    if len(over) > 1:
        return len(beside) < 2 or all(map(role_of, beside))
    short = len(as_text(over[0]).split()) <= 3 and min(values) in filled
    titled = re.search(r"(?i)report|statement|details|data|curve|hourly|daily", as_text(over[0]))
    return all(map(role_of, beside)) and ((short and not titled) or bool(beside))


def labels(sheet: Sheet, rows: Sequence[int], columns: Sequence[int]) -> dict[int, list[str]]:
    """The texts over each column, top first. A merged cell has its text in one place only."""
    stack = [
        ["" if is_blank(cell := sheet.cell(row, c)) else tidy(as_text(cell)) for c in columns]
        for row in rows
    ]
    for level, texts in enumerate(stack[:-1]):
        lower = [" ".join(cells).strip() for cells in zip(*stack[level + 1 :], strict=True)]
        _spread_over_repeats(texts, lower)
        for at in range(1, len(texts)):
            same_group = all(upper[at] == upper[at - 1] for upper in stack[:level])
            if not texts[at] and lower[at] and lower[at - 1] and same_group:
                texts[at] = texts[at - 1]
    return {
        column: list(dict.fromkeys(texts[at] for texts in stack if texts[at]))
        for at, column in enumerate(columns)
    }


def _spread_over_repeats(texts: list[str], lower: list[str]) -> None:
    """Where the lower headers repeat, a name anywhere over one round of them heads all of it."""
    if not lower or not without_units(lower[0]) or lower[0] not in lower[1:]:
        return
    size = lower.index(lower[0], 1)
    for start in range(0, len(lower), size):
        names = set(texts[start : start + size]) - {""}
        if lower[start : start + size] == lower[:size] and len(names) == 1:
            texts[start : start + size] = [*names] * size
