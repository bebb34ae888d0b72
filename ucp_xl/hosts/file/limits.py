"""How large a workbook may be, and why one is refused."""

MB = 1_000_000
FILE_BYTES = 500 * MB
PARTS = 20_000
SHEET_BYTES = 1_000 * MB
"""One sheet, unpacked. A year of 96 blocks with 300 sources is about 450 MB."""
TREE_BYTES = 100 * MB
"""A part that is parsed whole, such as the styles or the shared text."""
CELLS = 25_000_000
"""On one sheet, from column A to the last value of each row."""
ARRAY_CELLS = 5_000_000
"""Filled by array formulas, in a workbook whose formulas are evaluated."""


class Unreadable(Exception):
    """The file cannot be used as a workbook. The text says why, and what to do."""


def damaged(detail: str) -> Unreadable:
    return Unreadable(
        f"The workbook is damaged: {detail}. Use an earlier copy, or repair it in Excel "
        "(File > Open, then Open and Repair) and save it."
    )


def too_large(what: str, size: int, limit: int) -> Unreadable:
    return Unreadable(
        f"{what} is {size / MB:,.0f} MB, and the limit is {limit / MB:,.0f} MB. "
        "Copy the input tables to a new workbook."
    )
