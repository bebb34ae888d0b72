"""Put our sheets into a workbook, in place of those of an earlier run."""

import posixpath
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain

from ucp_xl.cells.addresses import absolute, area_name, split_sheet
from ucp_xl.cells.sheet import FORMAT_NAME, FORMAT_VERSION, OWNER_PREFIX, Area, Sheet, free_title
from ucp_xl.hosts.file import markup
from ucp_xl.hosts.file.cell_xml import sheet_rows, used_area
from ucp_xl.hosts.file.chart_defaults import spelt_out
from ucp_xl.hosts.file.frames import draw_frames
from ucp_xl.hosts.file.limits import Unreadable
from ucp_xl.hosts.file.package import Package, links_part
from ucp_xl.hosts.file.selection import open_on
from ucp_xl.hosts.file.sheet_text import SheetText
from ucp_xl.hosts.file.structure import DRAWN_PREFIX, Name, Structure, Tab
from ucp_xl.hosts.file.styles import Styles

_RESULT_PREFIX = "result_"
_USERS_ADDITIONS = {"comments": "notes", "table": "Tables", "pivotTable": "PivotTables"}
_NAMESPACE = re.compile(
    rb'(xmlns(?::\w+)?|uri)="http://schemas.openxmlformats.org/'
    rb"(spreadsheetml|drawingml|officeDocument)/2006/"
)
_VML_TYPE = "application/vnd.openxmlformats-officedocument.vmlDrawing"
_VML_LINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/vmlDrawing"
_PERCENTAGE = re.compile(rb'(<c:(?:gapWidth|overlap|lblOffset) val="-?\d+)"')


def graft(structure: Structure, sheets: Sequence[Sheet]) -> list[str]:
    """Returns warnings."""
    if len({sheet.key.lower() for sheet in sheets}) < len(sheets):
        raise ValueError("Two sheets have one key.")
    tabs = structure.owned()
    warnings = _clear(structure, [tabs[s.key.lower()] for s in sheets if s.key.lower() in tabs])
    for sheet in sheets:
        key = sheet.key.lower()
        if key not in tabs or list(tabs.values()).count(tabs[key]) > 1:
            tabs[key] = structure.add_tab(
                free_title(sheet.title, [t.title for t in structure.tabs])
            )
    if sheets:
        open_on(structure, tabs[sheets[0].key.lower()])
    charted = [series.sheet for s in sheets for chart in s.charts for series in chart.series]
    titles = {key: tabs[key.lower()].title for key in [*(s.key for s in sheets), *charted]}
    grafter = _Grafter(structure, sheets, titles)
    for index, sheet in enumerate(sheets):
        grafter.put(sheet, grafter.frames.structure.tabs[index], tabs[sheet.key.lower()])
    structure.define(Name(FORMAT_NAME, str(FORMAT_VERSION), None), hidden=True)
    return warnings


def _clear(structure: Structure, tabs: Sequence[Tab]) -> list[str]:
    """Drops the charts and names of an earlier run. Pictures that other sheets share stay."""
    package, warnings = structure.package, []
    attached = {part for tab in tabs for part in package.reachable(tab.part)}
    for tab in tabs:
        kinds = {link.kind for link in package.links(tab.part)}
        if lost := [words for kind, words in _USERS_ADDITIONS.items() if kind in kinds]:
            warnings.append(
                f"The {' and '.join(lost)} added to the sheet {tab.title} went with it: each run "
                "replaces that sheet. Keep your own work on your own sheets."
            )
        package.delete(links_part(tab.part))
    for part in attached and attached - package.reachable():
        package.delete(part)
    for name in structure.names():
        result = name.scope is None and name.name.lower().startswith(_RESULT_PREFIX)
        printing = name.name == "_xlnm.Print_Titles"
        filtering = name.name == "_xlnm._FilterDatabase"
        on_ours = structure.worksheet(split_sheet(name.refers_to)[0]) in tabs
        if on_ours and (result or printing or filtering):
            structure.undefine(name)
    return warnings


def copy_linked(source: Package, part: str, structure: Structure, target: str) -> None:
    """Copy all that `part` of XlsxWriter's `source` links to, and link `target` to the copies."""
    package, folder = structure.package, posixpath.dirname(structure.part)
    for link in source.links(part):
        ending = posixpath.splitext(link.part)[1]
        copy = package.free_name(posixpath.join(folder, f"{link.kind}s/{link.kind}{{}}{ending}"))
        content = source.read(link.part)
        content = in_dialect(structure, spelt_out(content) if link.kind == "chart" else content)
        if link.kind == "vmlDrawing":  # The boxes of notes, which are alike in both dialects.
            content_type, link_type = _VML_TYPE, _VML_LINK
        else:
            content_type, link_type = source.type_of(link.part), structure.link_type(link.kind)
        package.write(copy, [content], content_type)
        package.link(target, link_type, copy, link.id)
        copy_linked(source, link.part, structure, copy)


def in_dialect(structure: Structure, content: bytes) -> bytes:
    if not structure.strict:
        return content
    content = _NAMESPACE.sub(rb'\1="http://purl.oclc.org/ooxml/\2/', content)
    return _PERCENTAGE.sub(rb'\1%"', content)


class _Grafter:
    def __init__(
        self, structure: Structure, sheets: Sequence[Sheet], titles: Mapping[str, str]
    ) -> None:
        self.frames = draw_frames(sheets, titles)
        self._structure, self._package = structure, structure.package
        self._source: Package = self.frames.structure.package
        self._source_styles = self._source.tree("xl/styles.xml")
        self._styles = Styles(structure)
        self._indices = {
            style: self._styles.adopt(self._source_styles, index)
            for style, index in self.frames.styles.items()
        }

    def put(self, sheet: Sheet, frame: Tab, tab: Tab) -> None:
        text = SheetText.split(in_dialect(self._structure, self._source.read(frame.part)))
        head, tail = self._head(text.head, sheet, tab), self._tail(text.tail)
        rows = sheet_rows(sheet, self._indices, self._structure.date1904)
        opening, closing = f"{head}<sheetData>".encode(), f"</sheetData>{tail}".encode()
        self._package.write(tab.part, chain([opening], rows, [closing]))
        copy_linked(self._source, frame.part, self._structure, tab.part)
        self._name(sheet, frame, tab)

    def _head(self, head: str, sheet: Sheet, tab: Tab) -> str:
        head = re.sub('(<dimension ref=")[^"]*', rf"\g<1>{area_name(used_area(sheet))}", head)
        # With two tabs selected, Excel would type into both.
        head = head.replace(' tabSelected="1"', "")
        if tab.index == self._structure.active_index():
            head = head.replace("<sheetView ", '<sheetView tabSelected="1" ')
        if code_name := self._code_name(tab):
            head = (
                head if "<sheetPr" in head else head.replace("<dimension", "<sheetPr/><dimension")
            )
            head = head.replace("<sheetPr", f'<sheetPr codeName="{code_name}"')
        return head

    def _code_name(self, tab: Tab) -> str:
        """What ties the sheet to its module, in a workbook with macros."""
        try:
            start = next(self._package.member(tab.part).pieces(), b"")[:4096]
        except Unreadable:
            return ""
        found = re.search(r'<sheetPr[^>]* codeName="(\w+)"', start.decode(errors="replace"))
        return found[1] if found else ""

    def _tail(self, tail: str) -> str:
        def adopted(match: re.Match[str]) -> str:
            return f'dxfId="{self._styles.adopt_conditional(self._source_styles, int(match[1]))}"'

        return re.sub(r'dxfId="(\d+)"', adopted, tail)

    def _name(self, sheet: Sheet, frame: Tab, tab: Tab) -> None:
        title = markup.coded(tab.title)
        corner = absolute(title, Area(0, 0, 0, 0))
        self._structure.define(Name(OWNER_PREFIX + sheet.key, corner, None), hidden=True)
        self._structure.define(Name(DRAWN_PREFIX + sheet.key, "TRUE", tab.index), hidden=True)
        for name, area in sheet.names.items():
            self._structure.define(Name(name, absolute(title, area), None))
        for local in self.frames.structure.names():
            if local.scope == frame.index:
                self._structure.define(replace(local, scope=tab.index))
