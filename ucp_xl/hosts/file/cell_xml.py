"""Write cells as XML. XlsxWriter's own way takes ten times as long, and keeps every cell."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import datetime, time, timedelta
from itertools import pairwise

from ucp_xl.cells.addresses import MAX_COLUMNS, MAX_ROWS, cell_name, column_letters
from ucp_xl.cells.book import Cell, ErrorCell
from ucp_xl.cells.sheet import Area, Block, Formula, Sheet, Style, Value
from ucp_xl.hosts.file import markup
from ucp_xl.hosts.file.serials import to_serial

ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")


def cell_xml(address: str, style: int, value: Cell | Formula, date1904: bool) -> str:
    opening = f'<c r="{address}" s="{style}"' if style else f'<c r="{address}"'
    if value is None:
        return opening + "/>"
    if isinstance(value, Formula):
        formula = f"<f>{markup.escaped(markup.coded(value.text.removeprefix('=')))}</f>"
        return opening + saved_value(address, formula, value.value, date1904)
    if isinstance(value, str):
        # Inline, so that the workbook's shared text is left as it is.
        space = ' xml:space="preserve"' if value != value.strip() or "\n" in value else ""
        return f'{opening} t="inlineStr"><is><t{space}>{_text(value)}</t></is></c>'
    return opening + saved_value(address, "", value, date1904)


def saved_value(address: str, formula: str, value: Cell, date1904: bool) -> str:
    """The rest of a cell, from its type on."""
    if value is None or isinstance(value, str):
        kind, text = ' t="str"', _text(value or "")
    elif isinstance(value, ErrorCell):
        kind, text = ' t="e"', value.text if value.text in ERRORS else "#VALUE!"
    elif isinstance(value, bool):
        kind, text = ' t="b"', str(int(value))
    elif isinstance(value, datetime | time | timedelta):
        kind, text = "", repr(to_serial(value, date1904))
    elif math.isfinite(value):
        kind, text = "", repr(float(value)).removesuffix(".0")
    else:
        raise ValueError(f"{address}: a cell cannot hold {value}")
    return f"{kind}>{formula}<v>{text}</v></c>"


def _text(value: str) -> str:
    return markup.escaped(markup.coded(value[: markup.LONGEST_TEXT]))


def used_area(sheet: Sheet) -> Area:
    blocks = [block for block in sheet.blocks if len(block.rows)]
    bottom = max((block.top + len(block.rows) - 1 for block in blocks), default=0)
    right = max(map(_right, blocks), default=0)
    if bottom >= MAX_ROWS or right >= MAX_COLUMNS:
        raise ValueError(f"{sheet.title} needs more rows or columns than a sheet has.")
    return Area(0, 0, bottom, right)


def _right(block: Block) -> int:
    return max(block.left + len(block.styles) - 1, block.merge_to or 0)


def sheet_rows(sheet: Sheet, styles: Mapping[Style, int], date1904: bool) -> Iterator[bytes]:
    """Where blocks overlap, the later one shows."""
    by_row: dict[int, list[_BlockWriter]] = defaultdict(list, {row: [] for row in sheet.heights})
    for block in sheet.blocks:
        writer = _BlockWriter(block, styles, date1904)
        for row in range(block.top, block.top + len(block.rows)):
            by_row[row].append(writer)
    for row, writers in sorted(by_row.items()):
        try:
            if all(first.right < second.block.left for first, second in pairwise(writers)):
                cells = [writer.row(row) for writer in writers]
            else:
                merged = {c: xml for writer in writers for c, xml in writer.cells(row).items()}
                cells = [merged[column] for column in sorted(merged)]
        except ValueError as error:
            raise ValueError(f"{sheet.title}!{error}") from error
        height = f' ht="{sheet.heights[row]:g}" customHeight="1"' if row in sheet.heights else ""
        yield f'<row r="{row + 1}"{height}>{"".join(cells)}</row>'.encode()


class _BlockWriter:
    def __init__(self, block: Block, styles: Mapping[Style, int], date1904: bool) -> None:
        self.block, self.right, self._date1904 = block, _right(block), date1904
        spare = self.right + 1 - block.left - len(block.styles)
        self._looks = [*block.styles, *list(block.styles[:1]) * spare]
        self._styles = [styles[style] for style in self._looks]
        self._templates: dict[tuple[type, ...], tuple[Callable[..., str], list[int]]] = {}

    def cells(self, row: int) -> dict[int, str]:
        values = self._values(row)
        written = {self.block.left + i: self._cell(row, i, v) for i, v in enumerate(values)}
        return {column: xml for column, xml in written.items() if xml}

    def row(self, row: int) -> str:
        """One format call writes all the plain numbers of a row."""
        values = self._values(row)
        types = tuple(map(type, values))
        if types not in self._templates:
            if len(self._templates) > 50:
                self._templates.clear()
            self._templates[types] = self._template(types)
        fill, others = self._templates[types]
        for offset in others:
            values[offset] = self._cell(row, offset, values[offset])
        xml = fill(str(row + 1), *values)
        # Only nan and inf end so. The slow way names the cell.
        return "".join(self.cells(row).values()) if "n</v>" in xml or "f</v>" in xml else xml

    def _values(self, row: int) -> list[Value]:
        values = list(self.block.rows[row - self.block.top])
        if self.block.merge_to is not None:
            values += [None] * (len(self._looks) - len(values))
        return values

    def _template(self, types: Sequence[type]) -> tuple[Callable[..., str], list[int]]:
        parts, others = [], []
        for offset, kind in enumerate(types):
            if kind is int or issubclass(kind, float):
                letters, style = column_letters(self.block.left + offset), self._styles[offset]
                parts.append(f'<c r="{letters}{{0}}" s="{style}"><v>{{{offset + 1}}}</v></c>')
            else:
                parts.append(f"{{{offset + 1}}}")
                others.append(offset)
        return "".join(parts).format, others

    def _cell(self, row: int, offset: int, value: Value) -> str:
        look = self._looks[offset]
        if value is None and look.fill is None and not look.rule_above:
            return ""
        address = cell_name(row, self.block.left + offset)
        return cell_xml(address, self._styles[offset], value, self._date1904)
