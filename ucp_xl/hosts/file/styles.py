"""Add formats to a workbook's styles. One that is there already is reused, so none pile up."""

import posixpath
from collections.abc import Hashable
from copy import deepcopy

from ucp_xl.hosts.file import markup
from ucp_xl.hosts.file.markup import Element, find_all, whole_number
from ucp_xl.hosts.file.package import SPREADSHEET_TYPE
from ucp_xl.hosts.file.structure import Structure

_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
_PLAIN = '<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'
# What Excel expects to come first in each list.
_DEFAULTS = {
    "fonts": '<font><sz val="11"/><name val="Calibri"/></font>',
    "fills": '<fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill>',
    "borders": "<border/>",
    "cellStyleXfs": _PLAIN,
    "cellXfs": _PLAIN,
}
_FIRST_CUSTOM_FORMAT = 164
_STRICT_SIDES = {"left": "start", "right": "end"}


class Styles:
    def __init__(self, structure: Structure) -> None:
        package, part = structure.package, structure.linked("styles")
        if part is None:
            part = package.free_name(
                posixpath.join(posixpath.dirname(structure.part), "styles{}.xml")
            )
            empty = f'<styleSheet xmlns="{markup.namespace(structure.root)[1:-1]}"/>'
            package.write(part, [empty.encode()], SPREADSHEET_TYPE.format("styles"))
            package.link(structure.part, structure.link_type("styles"), part)
        self._root = package.change(part)
        self._renamed = _STRICT_SIDES if structure.strict else {}
        self._known: dict[str, dict[Hashable, int]] = {}
        for tag, defaults in _DEFAULTS.items():
            given = len(self._list(tag))
            for entry in list(markup.parse(f"<a>{defaults}</a>".encode(), part))[given:]:
                self._append(tag, entry)

    def adopt(self, source: Element, index: int) -> int:
        """Our index for a cell format of the styles `source`."""
        xf = deepcopy(find_all(source, "cellXfs/xf")[index])
        for tag in ("font", "fill", "border"):
            entry = find_all(source, f"{tag}s/{tag}")[whole_number(xf, f"{tag}Id")]
            xf.set(f"{tag}Id", str(self._index(f"{tag}s", _without_theme(entry))))
        for custom in find_all(source, "numFmts/numFmt"):
            if custom.get("numFmtId") == xf.get("numFmtId"):
                xf.set("numFmtId", self._format_id(custom.get("formatCode", "")))
                break
        return self._index("cellXfs", xf)

    def adopt_conditional(self, source: Element, index: int) -> int:
        return self._index("dxfs", find_all(source, "dxfs/dxf")[index])

    def with_number_format(self, index: int, code: str) -> int:
        formats = self._list("cellXfs")
        xf = deepcopy(formats[index if index < len(formats) else 0])
        xf.set("numFmtId", "0" if code == "General" else self._format_id(code))
        xf.set("applyNumberFormat", "1")
        return self._index("cellXfs", xf)

    def _format_id(self, code: str) -> str:
        formats = self._list("numFmts")
        for entry in formats:
            if entry.get("formatCode") == code:
                return entry.get("numFmtId", "0")
        # Conditional formats number theirs from the same series.
        taken = [whole_number(entry, "numFmtId") for entry in self._root.iter("{*}numFmt")]
        number = str(max([_FIRST_CUSTOM_FORMAT - 1, *taken]) + 1)
        markup.add(formats, "numFmt", numFmtId=number, formatCode=code)
        formats.set("count", str(len(formats)))
        return number

    def _list(self, tag: str) -> Element:
        return markup.section(self._root, tag, _ORDER)

    def _index(self, tag: str, entry: Element) -> int:
        if tag not in self._known:
            self._known[tag] = {self._signature(e): i for i, e in enumerate(self._list(tag))}
        signature = self._signature(entry)
        if signature not in self._known[tag]:
            self._known[tag][signature] = self._append(tag, entry)
        return self._known[tag][signature]

    def _append(self, tag: str, entry: Element) -> int:
        entries = self._list(tag)
        self._copy(entry, entries)
        entries.set("count", str(len(entries)))
        return len(entries) - 1

    def _copy(self, entry: Element, parent: Element) -> None:
        copy = markup.add(parent, self._tag(entry))
        for key, value in entry.items():
            copy.set(key, value)
        for child in entry:
            if markup.local_name(child) != "extLst":
                self._copy(child, copy)

    def _tag(self, entry: Element) -> str:
        return self._renamed.get(markup.local_name(entry), markup.local_name(entry))

    def _signature(self, entry: Element) -> Hashable:
        children = (child for child in entry if markup.local_name(child) != "extLst")
        return self._tag(entry), frozenset(entry.items()), tuple(map(self._signature, children))


def _without_theme(entry: Element) -> Element:
    """The user's theme would change the font that the columns were fitted to, and its colour."""
    entry = deepcopy(entry)
    entry[:] = [e for e in entry if markup.local_name(e) != "scheme" and "theme" not in e.attrib]
    return entry
