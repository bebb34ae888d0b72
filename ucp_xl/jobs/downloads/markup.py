"""The tables of a web page, or of an Excel 2003 XML file, as sheets of cells."""

import re
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from ucp_xl.cells.book import Rows
from ucp_xl.cells.csv_cells import decimal_marks, typed_rows
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.words import tidy

Element = etree._Element
Texts = list[list[str]]

_EXCEL = "{urn:schemas-microsoft-com:office:spreadsheet}"
_MOST_SPANNED = 2000


def read_markup(text: str, path: Path) -> dict[str, Rows]:
    """Raises InputError."""
    data = re.sub(r"^\s*<\?xml[^>]*>", "", text).encode()
    if re.search(r"<(\w+:)?Workbook\b", text[:2000]):
        root = etree.fromstring(data, etree.XMLParser(resolve_entities=False, recover=True))
        sheets = [] if root is None else root.iter(f"{_EXCEL}Worksheet")
        tabs = {sheet.get(f"{_EXCEL}Name", ""): _worksheet(sheet) for sheet in sheets}
    else:
        root = etree.fromstring(data, etree.HTMLParser(encoding="utf-8", remove_comments=True))
        has_table = root is not None and root.find(".//table") is not None
        tabs = {"": list(_page(root))} if has_table else {}
    if not any(tabs.values()):
        fault = (
            "This is a web page or XML text with no table in it. The site may have sent its "
            "login page or an error in place of the report. Download it again."
        )
        raise refusal(fault, path.name)
    return {
        name: typed_rows(rows, ",", path.name, decimal_marks(rows)) for name, rows in tabs.items()
    }


def _page(element: Element) -> Iterator[list[str]]:
    """Each innermost table's rows, and a row for each line of text around them."""
    if element.tag in ("head", "script", "style", "select"):
        return
    if element.find(".//table") is not None:
        lines = [element.text, *(part for child in element for part in (child, child.tail))]
        for line in lines:
            if isinstance(line, Element):
                yield from _page(line)
            elif line and line.strip():
                yield [tidy(line)]
    elif element.tag == "table":
        yield from ([_text(caption)] for caption in element.iter("caption"))
        yield from _table(element)
    elif _text(element):
        yield [_text(element)]


def _table(table: Element) -> Texts:
    """A merged cell has its text in its first place only, as in Excel."""
    rows: Texts = []
    covered: set[tuple[int, int]] = set()
    for row, line in enumerate(table.iter("tr")):
        texts: list[str] = []
        for cell in line.iter("td", "th"):
            while (row, len(texts)) in covered:
                texts.append("")
            across, down = (max(_number(cell, span), 1) for span in ("colspan", "rowspan"))
            columns = range(len(texts), len(texts) + across)
            covered.update((below, c) for below in range(row + 1, row + down) for c in columns)
            texts += [_text(cell)] + [""] * (across - 1)
        rows.append(texts)
    return rows


def _worksheet(sheet: Element) -> Texts:
    rows: Texts = []
    for line in sheet.iter(f"{_EXCEL}Row"):
        rows += [[] for _ in range(len(rows) + 1, _number(line, f"{_EXCEL}Index"))]
        texts: list[str] = []
        for cell in line.iter(f"{_EXCEL}Cell"):
            texts += [""] * (_number(cell, f"{_EXCEL}Index") - 1 - len(texts))
            text = "".join(map(_text, cell.findall(f"{_EXCEL}Data")))
            # A time of day alone is written on the last day of 1899.
            texts.append(re.sub(r"^1899-12-31T|(?<=:\d\d)\.000$", "", text))
            texts += [""] * _number(cell, f"{_EXCEL}MergeAcross")
        rows.append(texts)
    return rows


def _text(element: Element) -> str:
    for line_break in element.iter("br", "p", "div"):
        line_break.tail = f" {line_break.tail or ''}"
    return tidy("".join(map(str, element.itertext())))


def _number(element: Element, attribute: str) -> int:
    digits = re.fullmatch(r"\s*([0-9]{1,7})\s*", element.get(attribute, ""))
    return min(int(digits[1]), _MOST_SPANNED) if digits else 0
