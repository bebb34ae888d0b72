"""Rows that only head a part of a table, such as Thermal and Gas, or say that it is empty."""

import re
from collections.abc import Sequence

from ucp_xl.cells.findings import Findings
from ucp_xl.cells.words import as_text, is_blank, shown, tidy
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.series.marks import is_words
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.strips import Strip

_KIND = (
    r"thermal|coal|lignite|gas|hydro|hydel|nuclear|diesel|liquid|renewable|solar|wind|biomass|"
    r"state|central|private|own|shared|other|ipp|isgs|cgs|sector|based|fired|owned|power|"
    r"existing|generating|station|plant|unit|project|source|and|forced|planned|outage"
)
_KINDS = re.compile(rf"(\(?(\d|[a-z]|[ivx]+)[.)] ?)?(({_KIND})s?\b\W*)+")
_NOTHING = re.compile(r"\W*(nil|none|no (outage|order)s?)\W*")


def headings(
    table: Table, strips: Sequence[Strip], key: Strip, rows: Sequence[int], log: Findings
) -> set[int]:
    """Those of `rows` that are not data. A name with no figures may be either, and is not lost."""
    others = [s for s in strips if s is not key and matches(s.header, table.fields)]
    lone = {
        row: tidy(as_text(key.cells[row])).lower()[:100]
        for row in rows
        if is_words(key.cells[row]) and all(is_blank(strip.cells[row]) for strip in others)
    }
    if len(rows) == 1 and _NOTHING.fullmatch(lone.get(rows[0], "")):
        return set(rows)
    if not any(field.required for field in table.fields[1:]):
        return set()
    heading = [row for row in lone if row != rows[-1]]
    in_sections = len(heading) > 1 and heading[0] == rows[0] and len(heading) == len(lone)
    in_sections = in_sections and not any(row + 1 in lone for row in heading)
    # A heading may also stand under S.No., where no column is read.
    found = {row for row in rows if all(is_blank(s.cells[row]) for s in (key, *others))}
    for row in heading:
        # Wind is as likely to be a must-take source as a heading.
        sure = bool(_KINDS.fullmatch(lone[row])) and table.name != "MustTake"
        if sure or in_sections:
            text = f"{shown(key.cells[row])} has no figures, and is taken for a heading."
            (log.note if sure else log.warn)(key.place(row), text)
            found.add(row)
    return found
