"""Which sheet a workbook opens on.

Each sheet records whether it is selected, and with two selected Excel types into both. A user's
sheets are never changed, so a workbook that was saved on one of them still opens there.
"""

import re

from ucp_xl.hosts.file import limits, markup
from ucp_xl.hosts.file.package import Package
from ucp_xl.hosts.file.structure import Structure, Tab

_SELECTED = re.compile(rb"""\stabSelected\s*=\s*["'](?:1|true)["']""")


def open_on(structure: Structure, tab: Tab) -> None:
    """Make `tab` the active one, if it is visible and only sheets of ours are selected."""
    package, ours = structure.package, structure.owned().values()
    selected = [other for other in structure.tabs if _may_be_selected(package, other)]
    entry = markup.find_all(structure.root, "sheets/sheet")[tab.index]
    view = markup.find(structure.root, "bookViews/workbookView")
    if view is None or entry.get("state", "visible") != "visible":
        return
    if all(other in ours for other in selected):
        for other in selected:
            deselect(package, other)
        view.set("activeTab", str(tab.index))


def deselect(package: Package, tab: Tab) -> None:
    content = package.read(tab.part, limits.SHEET_BYTES)
    package.write(tab.part, [_SELECTED.sub(b"", content, count=1)])


def _may_be_selected(package: Package, tab: Tab) -> bool:
    try:
        start = next(package.member(tab.part).pieces(), b"")
    except limits.Unreadable:
        return True
    is_utf16 = b"\0" in start
    return is_utf16 or _SELECTED.search(start) is not None
