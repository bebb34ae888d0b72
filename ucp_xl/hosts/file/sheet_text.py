"""A worksheet's XML as text in one regular form, which patterns read far faster than a parser.

Excel, LibreOffice and the usual libraries all write that form. Any other is first rewritten to it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lxml import etree

from ucp_xl.cells.addresses import cell_name, parse_area
from ucp_xl.hosts.file import limits, markup
from ucp_xl.hosts.file.package import Package

_OPENING = re.compile(rb"<sheetData\s*(/?)>")
_OTHER_ENCODING = re.compile(rb"encoding=.(?!utf-8)", re.IGNORECASE)
_ATTRIBUTES = r'(?: [\w:]++="[^"<>]*+")*+ ?'
_FORMULA = rf"<f{_ATTRIBUTES}(?:/>|>[^<]*+</f>)"
CELL = re.compile(
    # Rows' tags and empty cells are passed over without a match of their own.
    rf'(?:</row>|<row r="[^<>]*+>|<c r="[^<>/]*+/>|\s++)*+'
    rf'(?:<c r="([A-Z]{{1,3}})([0-9]{{1,7}})"([^<>/]*+)>({_FORMULA})?+'
    r"(?:<v>([^<]*+)</v>|(<is>(?:[^<]++|<(?!/is>|[!?]|c ))*+</is>)|<v ?/>|)</c>|(.)|\Z)",
    re.DOTALL,
)
"""Column, row, other attributes, formula, value, inline text; or a stray character."""


class Irregular(Exception):
    """The sheet is not in the regular form."""


@dataclass
class SheetText:
    head: str
    data: str
    """What is inside `sheetData`."""
    tail: str

    @classmethod
    def split(cls, content: bytes) -> "SheetText":
        head, rest = _after_opening(content)
        data, closed, tail = rest.partition(b"</sheetData>")
        if not closed:
            raise Irregular
        return cls(_text(head), _text(data), _text(tail))

    def pieces(self) -> list[bytes]:
        parts = (self.head, "<sheetData>", self.data, "</sheetData>", self.tail)
        return [part.encode() for part in parts]


def whole_text(package: Package, part: str) -> SheetText:
    try:
        text = SheetText.split(package.read(part, limits.SHEET_BYTES))
        if not any(match[7] for match in CELL.finditer(text.data)):
            return text
    except Irregular:
        pass
    return made_regular(package, part)


def row_runs(package: Package, part: str) -> Iterator[str]:
    """Whole rows, about a megabyte at a time. Raises Irregular."""
    pieces = package.pieces(part, limits.SHEET_BYTES)
    rest = _after_opening(next(pieces, b""))[1]
    for piece in pieces:
        cut = max(rest.rfind(b"<row "), 0)
        if b"</sheetData>" not in rest[:cut]:
            yield _text(rest[:cut])
            rest = rest[cut:]
        rest += piece
        if len(rest) > limits.TREE_BYTES // 4:
            raise Irregular
    data, closed, _ = rest.partition(b"</sheetData>")
    if not closed:
        raise Irregular
    yield _text(data)


def _after_opening(content: bytes) -> tuple[bytes, bytes]:
    opening = _OPENING.search(content)
    head = content[: opening.start()] if opening else b""
    if not opening or b"<!" in head or _OTHER_ENCODING.search(head, 0, 100):
        raise Irregular
    return head, (b"</sheetData>" if opening[1] else b"") + content[opening.end() :]


def _text(content: bytes) -> str:
    try:
        return content.decode()
    except UnicodeDecodeError as error:
        raise Irregular from error


def made_regular(package: Package, part: str) -> SheetText:
    """No prefixes, comments or padding; and the address first on every row and cell."""
    old = package.tree(part)
    data = markup.find(old, "sheetData")
    if data is None:
        raise limits.damaged(f"its part {part} is not a worksheet")
    _address_cells(data)
    uri = markup.namespace(old)[1:-1]
    prefixes: Any = {prefix: other for prefix, other in old.nsmap.items() if other != uri}
    root = etree.Element(old.tag, nsmap=prefixes | {None: uri})
    root.attrib.update(old.attrib)
    root.extend(old)
    try:
        return SheetText.split(markup.serialise(root))
    except Irregular as error:
        raise limits.damaged(f"its part {part} is not a worksheet") from error


def _address_cells(data: markup.Element) -> None:
    number = 0
    for row in data:
        number, column = markup.whole_number(row, "r", number + 1), -1
        _put_first(row, str(number))
        row[:] = markup.find_all(row, "c")
        for cell in row:
            area = parse_area(cell.get("r") or cell_name(number - 1, column + 1))
            if area is None or area.top != number - 1:
                raise limits.damaged(f"row {number} has a cell at {cell.get('r', '')[:20]!r}")
            column = area.left
            _put_first(cell, cell_name(area.top, column))
            cell[:] = [e for tag in ("f", "v", "is") for e in markup.find_all(cell, tag)][:2]
            if markup.find(cell, "is") is not None:
                cell[:] = [e for e in cell if markup.local_name(e) != "v"]
            for value in markup.find_all(cell, "v"):
                value.attrib.clear()
            cell.text = None
            for child in cell:
                child.tail = None


def _put_first(element: markup.Element, address: str) -> None:
    others = {key: value for key, value in element.items() if key != "r"}
    element.attrib.clear()
    element.attrib.update({"r": address, **others})
