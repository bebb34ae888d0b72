"""A workbook's parts, their content types and the links between them."""

import posixpath
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from urllib.parse import unquote

from ucp_xl.hosts.file import limits, markup
from ucp_xl.hosts.file.archive import Member, write_archive
from ucp_xl.hosts.file.markup import Element

TYPES = "[Content_Types].xml"
SPREADSHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"
_NO_LINKS = b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'


@dataclass(frozen=True)
class Link:
    """A relationship to another part. Those that lead out of the file are never listed."""

    id: str
    kind: str
    """The last word of its type, such as `worksheet`."""
    part: str


class Package:
    """Changes stay in memory, and never reach the package that this one was copied from."""

    def __init__(self, members: Mapping[str, Member]) -> None:
        self._members = dict(members)
        self._changing: dict[str, Element] = {}

    def copy(self) -> "Package":
        for part, root in self._changing.items():
            self._members[part.lower()] = Member.of(part, [markup.serialise(root)])
        return Package(self._members)

    def to_bytes(self) -> bytes:
        return write_archive(self.copy()._members)

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._members

    def member(self, part: str) -> Member:
        if part not in self:
            raise limits.damaged(f"its part {part} is missing")
        return self._members[part.lower()]

    def pieces(self, part: str, limit: int) -> Iterator[bytes]:
        member = self.member(part)
        if member.size > limit:
            raise limits.too_large(f"Unpacked, its part {part}", member.size, limit)
        return member.pieces()

    def read(self, part: str, limit: int = limits.TREE_BYTES) -> bytes:
        return b"".join(self.pieces(part, limit))

    def tree(self, part: str) -> Element:
        """For reading only."""
        changing = self._changing.get(self.member(part).name)
        return markup.parse(self.read(part), part) if changing is None else changing

    def change(self, part: str) -> Element:
        """The part's tree. Whatever is done to it is saved."""
        return self._changing.setdefault(self.member(part).name, self.tree(part))

    def write(self, part: str, pieces: Iterable[bytes], content_type: str = "") -> None:
        name = self.member(part).name if part in self else part
        self._members[part.lower()] = Member.of(name, pieces)
        self._changing.pop(name, None)
        if content_type:
            self.set_type(part, content_type)

    def delete(self, part: str) -> None:
        for name in (part, links_part(part)):
            if name in self:
                self._changing.pop(self._members.pop(name.lower()).name, None)
        self.set_type(part, "")

    def free_name(self, pattern: str) -> str:
        return next(name for n in count(1) if (name := pattern.format(n)) not in self)

    def type_of(self, part: str) -> str:
        entry = _type_entry(self.tree(TYPES), part)
        return "" if entry is None else entry.get("ContentType", "")

    def set_type(self, part: str, content_type: str) -> None:
        types = self.change(TYPES)
        if (entry := _type_entry(types, part)) is not None:
            types.remove(entry)
        if content_type:
            markup.add(types, "Override", PartName="/" + part, ContentType=content_type)

    def links(self, part: str, kind: str = "") -> list[Link]:
        """From `part`; from the package itself if that is empty."""
        if links_part(part) not in self:
            return []
        found = [
            Link(e.get("Id", ""), e.get("Type", "").rpartition("/")[2], self._target(part, e))
            for e in self.tree(links_part(part))
            if e.get("TargetMode") != "External"
        ]
        return [link for link in found if kind in ("", link.kind)]

    def _target(self, source: str, entry: Element) -> str:
        target = entry.get("Target", "").replace("\\", "/")
        path = posixpath.normpath(posixpath.join("/", posixpath.dirname(source), target))
        path = path.lstrip("/")
        return path if path in self else unquote(path)

    def link(self, source: str, link_type: str, target: str, link_id: str = "") -> str:
        if links_part(source) not in self:
            self.write(links_part(source), [_NO_LINKS])
        links = self.change(links_part(source))
        taken = {entry.get("Id") for entry in links}
        link_id = link_id or next(f"rId{n}" for n in count(1) if f"rId{n}" not in taken)
        relative = posixpath.relpath("/" + target, "/" + posixpath.dirname(source))
        markup.add(links, "Relationship", Id=link_id, Type=link_type, Target=relative)
        return link_id

    def unlink(self, source: str, link_id: str) -> None:
        links = self.change(links_part(source))
        links[:] = [entry for entry in links if entry.get("Id") != link_id]

    def reachable(self, start: str = "") -> set[str]:
        found, waiting = set[str](), [start]
        while waiting:
            new = {link.part.lower() for link in self.links(waiting.pop())} - found
            found |= new
            waiting += new
        return found


def links_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", name + ".rels")


def _type_entry(types: Element, part: str) -> Element | None:
    return next((e for e in types if e.get("PartName", "").lower() == "/" + part.lower()), None)
