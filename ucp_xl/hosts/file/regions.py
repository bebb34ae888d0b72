"""Where a workbook's defined names and Excel Tables point."""

import re
from dataclasses import dataclass, replace

from ucp_xl.cells.addresses import parse_area, split_sheet
from ucp_xl.cells.book import BrokenName, Region
from ucp_xl.cells.sheet import FORMAT_NAME, OWNER_PREFIX
from ucp_xl.hosts.file import limits, markup
from ucp_xl.hosts.file.structure import DRAWN_PREFIX, Name, Structure, Tab

_NOT_THE_USERS = ("_xl", OWNER_PREFIX.lower(), DRAWN_PREFIX.lower(), FORMAT_NAME.lower())
_WHOLE_TABLE = re.compile(r"\[(#all|#data|\[#all\]|\[#headers\], ?\[#data\])?\]$")


@dataclass(frozen=True)
class ExcelTable:
    region: Region
    tab: Tab
    part: str
    has_header: bool


def excel_tables(structure: Structure) -> list[ExcelTable]:
    tables = []
    for tab in structure.user_tabs():
        for link in structure.package.links(tab.part, "table"):
            root = structure.package.tree(link.part)
            area = parse_area(root.get("ref", ""))
            if area is None:
                raise limits.damaged(f"a Table on {tab.title!r} has no cells")
            bottom = max(area.top, area.bottom - markup.whole_number(root, "totalsRowCount"))
            name = root.get("displayName") or root.get("name", "")
            region = Region(name, tab.title, area.top, area.left, bottom, area.right)
            has_header = markup.whole_number(root, "headerRowCount", 1) > 0
            tables.append(ExcelTable(region, tab, link.part, has_header))
    return tables


def read_regions(structure: Structure) -> list[Region | BrokenName]:
    """Tables, then the workbook's names, then sheets' own."""
    tables = [table.region for table in excel_tables(structure)]
    names = [name for name in structure.names() if not name.name.lower().startswith(_NOT_THE_USERS)]
    names.sort(key=lambda name: name.scope is not None)
    known = {region.name.casefold(): region for region in tables}
    for name in names:
        if name.scope is None and (region := _region(structure, name, {})):
            known.setdefault(name.name.casefold(), region)
    found = [_region(structure, n, known) or BrokenName(n.name, n.refers_to) for n in names]
    return [*tables, *found]


def _region(structure: Structure, name: Name, known: dict[str, Region]) -> Region | None:
    title, rest = split_sheet(name.refers_to)
    if other := known.get(_WHOLE_TABLE.sub("", rest.casefold())):
        return replace(other, name=name.name)
    if title is None and name.scope is not None and name.scope < len(structure.tabs):
        title = structure.tabs[name.scope].title
    tab, area = structure.worksheet(title), parse_area(rest)
    if tab is None or area is None:
        return None
    return Region(name.name, tab.title, area.top, area.left, area.bottom, area.right)
