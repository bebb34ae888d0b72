"""Words in a list of sources which say that some cannot run: a heading, or a remark."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.words import as_text, is_blank, label_key, listed, shown
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.declared.common import LIFE
from ucp_xl.inputs.series.marks import is_words
from ucp_xl.inputs.tables import footers
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.strips import Strip

_NOT_BUILT = (
    r"proposed|future|upcoming|pipeline|candidates?|under construction|retired|decommissioned|"
    r"(not|yet to be|to be) commissioned|not in service"
)
_OUT = (
    r"(?<!reserve )shut ?down|outage|overhaul\w*|[ac]oh|maintenance|tripped|break ?down|"
    r"r ?& ?m|not available|unavailable|out of service|no (gas|coal|fuel)|(ppa )?expired"
)


class Remark(NamedTuple):
    place: Place
    text: str


def set_aside(
    table: Table, strips: Sequence[Strip], key: Strip, rows: Sequence[int], log: Findings
) -> set[int]:
    """A heading such as `Proposed`, and those of `rows` under it that do not say when they run."""
    read = [strip for strip in strips if strip is not key and matches(strip.header, table.fields)]
    lives = [strip for strip in read if matches(strip.header, LIFE)]
    sections: dict[Remark, list[int]] = {}
    heading, found, data = None, set(), set(rows)
    for row in range(len(key.cells)):
        if all(is_blank(strip.cells[row]) for strip in read):
            cells = [strip.cells[row] for strip in strips]
            words = [strip for strip in (key, *strips) if is_words(strip.cells[row])]
            if not words or footers.is_remark(cells):
                continue
            text = " ".join(as_text(cell) for cell in cells if not is_blank(cell))
            aside = _says(_NOT_BUILT, text) and not _says("existing", text)
            heading = Remark(words[0].place(row), text) if aside else None
            # A must-take source needs no figures, so there the words may be its name.
            if heading and table.name == "MustTake" and _says("solar|wind", text):
                heading = None
            found |= {row} if heading and row + 1 < len(key.cells) else set()
        elif row in data and all(is_blank(strip.cells[row]) for strip in lives):
            if heading:
                sections.setdefault(heading, []).append(row)
            elif _says(_NOT_BUILT, as_text(key.cells[row]).partition("(")[2]):
                text = (
                    f"{shown(key.cells[row])} is read as a source that can run. Type No under "
                    "In service to leave it out, or Yes to keep it."
                )
                log.warn(key.place(row), text)
    for heading, under in sections.items():
        names = listed(as_text(key.cells[row]) for row in under)
        text = (
            f"The rows under {shown(heading.text)} are not read: {names}. To use one, move it "
            "above that heading, or give it a date under Commissioned or Retired."
        )
        log.warn(heading.place, text)
    return found.union(*sections.values())


def remarks(unread: Sequence[Strip], rows: Sequence[int]) -> dict[int, Remark]:
    """By place in `rows`, each cell such as `Under overhaul`. A Note column is the user's own."""
    return {
        index: Remark(strip.place(row), as_text(strip.cells[row]))
        for strip in unread
        if not label_key(as_text(strip.header)[:200]).startswith("note")
        for index, row in enumerate(rows)
        if is_words(strip.cells[row]) and _says(f"{_NOT_BUILT}|{_OUT}", as_text(strip.cells[row]))
    }


def _says(words: str, text: str) -> bool:
    return bool(re.search(rf"(?i)\b({words})\b", text[:300]))
