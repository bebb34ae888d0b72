"""XML as workbooks use it. Tags are matched by local name, so strict and usual files read alike."""

import re
from collections.abc import Sequence
from typing import TypeAlias

from lxml import etree

from ucp_xl.hosts.file.limits import Unreadable, damaged

Element: TypeAlias = etree._Element

LONGEST_TEXT = 32_767
_CODED = re.compile("_x([0-9A-Fa-f]{4})_")
_NEEDS_CODE = re.compile("_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def parse(content: bytes, part: str) -> Element:
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        if b"<!DOCTYPE" in content:
            raise _declares_entities(part) from error
        raise damaged(f"its part {part} is not well-formed XML") from error
    if root.getroottree().docinfo.internalDTD is not None:
        raise _declares_entities(part)
    return root


def _declares_entities(part: str) -> Unreadable:
    return Unreadable(
        f"The part {part} declares XML entities (a DOCTYPE), which Excel never writes. "
        "The workbook was not read. Ask for a copy saved by Excel."
    )


def serialise(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def namespace(element: Element) -> str:
    """In braces, ready to go before a local name."""
    return element.tag[: element.tag.find("}") + 1]


def find(parent: Element, path: str) -> Element | None:
    return next(iter(find_all(parent, path)), None)


def find_all(parent: Element, path: str) -> list[Element]:
    return parent.findall("/".join("{*}" + step for step in path.split("/")))


def add(parent: Element, tag: str, /, **attributes: str) -> Element:
    return etree.SubElement(parent, namespace(parent) + tag, attributes)


def section(parent: Element, tag: str, order: Sequence[str]) -> Element:
    """The child `tag`; if there is none, a new one in the place that the schema's `order` sets."""
    found = find(parent, tag)
    if found is None:
        earlier = order[: order.index(tag)]
        place = max((i + 1 for i, e in enumerate(parent) if local_name(e) in earlier), default=0)
        found = add(parent, tag)
        parent.insert(place, found)
    return found


def remove(element: Element) -> None:
    parent = element.getparent()
    if parent is not None:
        parent.remove(element)


def is_on(element: Element | None, attribute: str) -> bool:
    return element is not None and element.get(attribute) in ("1", "true")


def whole_number(element: Element, attribute: str, default: int = 0) -> int:
    text = element.get(attribute, str(default)).strip()
    if not re.fullmatch("[0-9]{1,10}", text):
        raise damaged(f"{attribute} is {text[:20]!r} where a number belongs")
    return int(text)


def decoded(text: str) -> str:
    """Excel writes a character that XML cannot hold as `_x000D_`."""
    if "_x" not in text:
        return text
    text = _CODED.sub(lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def coded(text: str) -> str:
    return _NEEDS_CODE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def text_of(item: Element) -> str:
    """A shared or inline string, without its runs' formats and phonetic guides."""
    runs = (child if local_name(child) == "r" else (child,) for child in item)
    return decoded("".join(e.text or "" for run in runs for e in run if local_name(e) == "t"))
