"""The text of a formula, as a file holds it."""

import re
from collections.abc import Callable

from ucp_xl.cells.addresses import MAX_COLUMNS, MAX_ROWS, column_index, column_letters

_COLUMN, _ROW = r"\$?[A-Za-z]{1,3}", r"\$?[0-9]{1,7}"
TOKEN = re.compile(
    r"""(?P<text>"(?:[^"]|"")*+")"""
    r"|(?P<call>(?:(?:'(?:[^']|'')*+'|\[\d+\]|[\w.]++)!)?[\w.]++\()"
    r"|(?P<sheet>(?:'(?:[^']|'')*+'|(?:\[\d+\])?[\w.]++|\[\d+\])!)"
    r"|(?P<table>[\w.\\]*+\[(?:'.|[^\[\]]|\[(?:'.|[^\[\]])*+\])*+\])"
    rf"|(?P<cells>(?:{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})"
    r"(?![\w.(!\[]))"
    r"|(?P<word>[\w.\\]++)"
    r"|(?P<other>.)",
    re.DOTALL,
)
COLUMN_HEADER = r"(?:'.|[^\[\]])++"
"""Within a Table reference's brackets. It never backtracks, or many quote marks would hang it."""
_PART = re.compile(r"(\$?)(?:([A-Za-z]+)|([0-9]+))")


def rewritten(formula: str, kind: str, change: Callable[[str], str]) -> str:
    """With `change` applied to each token of one kind."""
    return TOKEN.sub(lambda token: change(token[0]) if token[kind] else token[0], formula)


def shifted(formula: str, down: int, across: int) -> str:
    """As it would read if copied that far."""

    def part(match: re.Match[str]) -> str:
        if match[1]:
            return match[0]
        if match[2]:
            return column_letters((column_index(match[2]) + across) % MAX_COLUMNS)
        return str((int(match[3]) - 1 + down) % MAX_ROWS + 1)

    return rewritten(formula, "cells", lambda cells: _PART.sub(part, cells))
