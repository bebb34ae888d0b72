"""The workbook part: its tabs, its defined names, and which sheets are ours."""

import posixpath
from collections.abc import Iterable
from dataclasses import dataclass

from ucp_xl.cells.addresses import split_sheet
from ucp_xl.cells.sheet import OWNER_PREFIX
from ucp_xl.hosts.file import markup
from ucp_xl.hosts.file.limits import Unreadable, damaged
from ucp_xl.hosts.file.markup import Element, find, find_all
from ucp_xl.hosts.file.package import SPREADSHEET_TYPE, Package

DRAWN_PREFIX = "UCP_Drawn_"
_ORDER = (
    *("fileVersion", "fileSharing", "workbookPr", "AlternateContent", "revisionPtr"),
    *("workbookProtection", "bookViews", "sheets", "functionGroups", "externalReferences"),
    *("definedNames", "calcPr"),
)
_USUAL_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_STRICT_LINKS = "http://purl.oclc.org/ooxml/officeDocument/relationships"


@dataclass(frozen=True)
class Tab:
    title: str
    index: int
    part: str
    is_worksheet: bool


@dataclass(frozen=True)
class Place:
    tab: Tab
    row: int
    column: int


@dataclass(frozen=True)
class Name:
    name: str
    refers_to: str
    scope: int | None
    """The index of the tab that it is local to."""


class Structure:
    def __init__(self, package: Package, *, changing: bool = False) -> None:
        self.package = package
        self.part = _workbook_part(package)
        self.root = package.change(self.part) if changing else package.tree(self.part)
        if markup.local_name(self.root) != "workbook":
            raise Unreadable("This is an Office document, but not an Excel workbook.")
        self.strict = "purl.oclc.org" in self.root.tag
        self.date1904 = markup.is_on(find(self.root, "workbookPr"), "date1904")
        self._links = _STRICT_LINKS if self.strict else _USUAL_LINKS
        self.tabs = self._read_tabs()

    def _read_tabs(self) -> list[Tab]:
        links = {link.id: link for link in self.package.links(self.part)}
        tabs = []
        for index, sheet in enumerate(find_all(self.root, "sheets/sheet")):
            title = markup.decoded(sheet.get("name", ""))
            link_id = sheet.get(f"{{{self._links}}}id")
            if link_id == "":  # An old macro module has a tab and no part.
                tabs.append(Tab(title, index, "", False))
            elif link_id in links and title:
                tabs.append(
                    Tab(title, index, links[link_id].part, links[link_id].kind == "worksheet")
                )
            else:
                raise damaged(f"the sheet {title!r} is missing")
        if not tabs:
            raise damaged("it has no sheets")
        return tabs

    def worksheet(self, title: str | None) -> Tab | None:
        wanted = (title or "").casefold()
        return next((t for t in self.tabs if t.is_worksheet and t.title.casefold() == wanted), None)

    def linked(self, kind: str) -> str | None:
        return next((link.part for link in self.package.links(self.part, kind)), None)

    def link_type(self, kind: str) -> str:
        return f"{self._links}/{kind}"

    def names(self) -> list[Name]:
        return [_name(entry) for entry in self._name_entries()]

    def _name_entries(self) -> list[Element]:
        return find_all(self.root, "definedNames/definedName")

    def owned(self) -> dict[str, Tab]:
        """Our sheets by lower-case key. A copy of one has only local names, so it is the user's."""
        names, owned = self.names(), {}
        for name in names:
            key = name.name.lower().removeprefix(OWNER_PREFIX.lower())
            if name.scope is not None or key == name.name.lower():
                continue
            tab = self.worksheet(split_sheet(name.refers_to)[0])
            if tab and drew(key, [n.name for n in names if n.scope == tab.index]):
                owned[key] = tab
        return owned

    def user_tabs(self) -> list[Tab]:
        ours = self.owned().values()
        return [tab for tab in self.tabs if tab.is_worksheet and tab not in ours]

    def active_index(self) -> int:
        view = find(self.root, "bookViews/workbookView")
        return 0 if view is None else markup.whole_number(view, "activeTab")

    def recalculates_on_load(self) -> bool:
        return markup.is_on(find(self.root, "calcPr"), "fullCalcOnLoad")

    def add_tab(self, title: str) -> Tab:
        """An empty sheet, last, since names are scoped by a tab's position."""
        folder = posixpath.dirname(self.part)
        part = self.package.free_name(posixpath.join(folder, "worksheets/sheet{}.xml"))
        self.package.write(part, [self.empty_sheet()], SPREADSHEET_TYPE.format("worksheet"))
        link_id = self.package.link(self.part, self.link_type("worksheet"), part)
        sheets = markup.section(self.root, "sheets", _ORDER)
        number = 1 + max(markup.whole_number(sheet, "sheetId") for sheet in sheets)
        entry = markup.add(sheets, "sheet", name=markup.coded(title), sheetId=str(number))
        entry.set(f"{{{self._links}}}id", link_id)
        # A sheet's view refers to the workbook's.
        if not len(views := markup.section(self.root, "bookViews", _ORDER)):
            markup.add(views, "workbookView")
        self.tabs.append(Tab(title, len(self.tabs), part, True))
        return self.tabs[-1]

    def empty_sheet(self) -> bytes:
        uri = markup.namespace(self.root)[1:-1]
        # Wide enough for a date and time, which would otherwise show as ####.
        widths = '<sheetFormatPr defaultColWidth="19" defaultRowHeight="15"/>'
        return f'<worksheet xmlns="{uri}">{widths}<sheetData/></worksheet>'.encode()

    def define(self, name: Name, *, hidden: bool = False) -> None:
        entry = self._entry(name)
        if entry is None:
            names = markup.section(self.root, "definedNames", _ORDER)
            entry = markup.add(names, "definedName", name=name.name)
        if name.scope is not None:
            entry.set("localSheetId", str(name.scope))
        if hidden:
            entry.set("hidden", "1")
        entry.text = name.refers_to

    def undefine(self, name: Name) -> None:
        if (entry := self._entry(name)) is not None:
            markup.remove(entry)
        if not self._name_entries():
            markup.remove(markup.section(self.root, "definedNames", _ORDER))

    def _entry(self, name: Name) -> Element | None:
        wanted = name.name.casefold()
        alike = (e for e in self._name_entries() if e.get("name", "").casefold() == wanted)
        return next((entry for entry in alike if _name(entry).scope == name.scope), None)

    def recalculate_on_load(self) -> None:
        """Also drops Excel's list of formula cells: it repairs a file whose list is wrong."""
        markup.section(self.root, "calcPr", _ORDER).set("fullCalcOnLoad", "1")
        for link in self.package.links(self.part, "calcChain"):
            self.package.unlink(self.part, link.id)
            self.package.delete(link.part)


def drew(key: str, local_names: Iterable[str]) -> bool:
    """Whether the sheet that an owner's name points at is the one that we drew.

    Cutting our A1 and pasting it on a user's sheet takes the owner's name along. The local name
    stays behind. Excel gives a copy of our sheet that name too, and a local owner's name.
    """
    held = {name.lower() for name in local_names}
    return (DRAWN_PREFIX + key).lower() in held and (OWNER_PREFIX + key).lower() not in held


def _name(entry: Element) -> Name:
    scope = markup.whole_number(entry, "localSheetId") if "localSheetId" in entry.attrib else None
    return Name(entry.get("name", ""), (entry.text or "").strip(), scope)


def _workbook_part(package: Package) -> str:
    save_as = "Open it and save it as an Excel Workbook (.xlsx)."
    for link in package.links("", "officeDocument"):
        if link.part.lower().endswith(".bin"):
            raise Unreadable(f"This is a binary workbook (.xlsb). {save_as}")
        return link.part
    if "content.xml" in package:
        raise Unreadable(f"This is an OpenDocument file (.ods). {save_as}")
    if "xl/workbook.xml" in package:
        raise damaged("its list of parts is missing")
    raise Unreadable("This is a zip, but not a workbook. If it holds one, unpack that first.")
