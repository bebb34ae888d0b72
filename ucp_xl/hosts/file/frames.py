"""Our sheets without their cells, as XlsxWriter draws them: layout, charts and formats."""

import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import xlsxwriter

from ucp_xl.cells.sheet import Sheet, Style, free_title
from ucp_xl.hosts.file.archive import read_archive
from ucp_xl.hosts.file.package import Package
from ucp_xl.hosts.file.render import add_format, draw_layout
from ucp_xl.hosts.file.structure import Structure


@dataclass(frozen=True)
class Frames:
    structure: Structure
    """Of a workbook whose first tabs are the sheets, in order."""
    styles: Mapping[Style, int]
    """Where each style is among that workbook's cell formats."""


def draw_frames(sheets: Sequence[Sheet], titles: Mapping[str, str]) -> Frames:
    content = io.BytesIO()
    workbook = xlsxwriter.Workbook(content, {"in_memory": True})
    worksheets = [workbook.add_worksheet(titles[sheet.key]) for sheet in sheets]
    for worksheet, sheet in zip(worksheets, sheets, strict=True):
        for block in sheet.blocks:
            if block.merge_to is not None and block.merge_to > block.left:
                for row in range(block.top, block.top + len(block.rows)):
                    worksheet.merge_range(row, block.left, row, block.merge_to, "")
        draw_layout(workbook, worksheet, sheet, titles, sheets)
    # One cell in each style shows which index XlsxWriter gave it.
    palette = workbook.add_worksheet(free_title("Styles", list(titles.values())))
    styles = list(dict.fromkeys(s for sheet in sheets for b in sheet.blocks for s in b.styles))
    for row, style in enumerate(styles):
        palette.write_number(row, 0, 0, add_format(workbook, style))
    workbook.close()
    structure = Structure(Package(read_archive(content.getvalue())))
    swatches = structure.package.read(structure.tabs[-1].part)
    indices = [int(index or 0) for index in re.findall(rb'<c r="\w+"(?: s="(\d+)")?', swatches)]
    return Frames(structure, dict(zip(styles, indices, strict=True)))
