"""Which rows under a header are data."""

from collections.abc import Sequence

from ucp_xl.cells.book import Cell, Rows
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.limits import MAX_SOURCES
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.words import as_text, is_blank, shown
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.fields import SOURCE_TABLES, SUPPLY_TABLES
from ucp_xl.inputs.series.marks import is_words
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.tables import footers
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.out_of_use import set_aside
from ucp_xl.inputs.tables.sections import headings
from ucp_xl.inputs.tables.strips import Strip


def data_rows(
    table: Table, strips: Sequence[Strip], body: Rows, named: int, log: Findings
) -> list[int]:
    """The first `named` rows are inside the table's name, and the rest adjoin it."""
    if table.layout == "series":
        return _periods(strips, body, named, log)
    ranked = [
        (m.rank, n) for n, s in enumerate(strips) for m in matches(s.header, table.fields[:1])
    ]
    key = strips[min(ranked, default=(0, 0))[1]]
    header = [strip.header for strip in strips]
    kept: list[int] = []
    signed = _signatures(table, body)
    for index in reversed(range(len(body))):
        filled = [cell for cell in body[index] if not is_blank(cell)]
        if not filled or footers.is_remark(filled) or footers.repeats(body[index], header):
            continue
        label = filled[0] if is_blank(key.cells[index]) else key.cells[index]
        if table.layout == "records" and _is_summary(table, strips, index, label, last=not kept):
            sure = footers.is_total(label) or len(filled) < sum(not is_blank(c) for c in body[0])
            (log.note if sure else log.warn)(key.place(index), _skipped(label))
        elif not kept and is_blank(key.cells[index]) and _is_bare_total(strips, index, log):
            continue
        elif index >= signed:
            log.warn(key.place(index), f"The row {shown(label)} has no figures, and is not read.")
        elif index >= named and len(filled) == 1 and is_words(filled[0]):
            if table.layout == "records":
                log.warn(key.place(index), f"{shown(label)} stands alone, and is not read.")
        else:
            kept.append(index)
    kept.reverse()
    aside = set_aside(table, strips, key, kept, log) if table.name in SOURCE_TABLES else set()
    kept = [index for index in kept if index not in aside]
    skipped = headings(table, strips, key, kept, log) if table.layout == "records" else set()
    kept = [index for index in kept if index not in skipped]
    if table.name in SUPPLY_TABLES:
        _warn_of_sums(table, strips, key, kept, log)
    return kept


def _warn_of_sums(
    table: Table, strips: Sequence[Strip], key: Strip, kept: Sequence[int], log: Findings
) -> None:
    """A total that is read as a source doubles the capacity."""
    sizes = [field for field in table.fields if field.key in ("max", "capacity")]
    size = next((strip for strip in strips if matches(strip.header, sizes)), None)
    if size is None or len(kept) > MAX_SOURCES:
        return
    names = [as_text(key.cells[index]) for index in kept]
    for row in footers.likely_totals(names, [plain_number(size.cells[i]) or 0 for i in kept]):
        text = (
            f"{shown(names[row])} is read as a source, but looks like a total of other rows. "
            "If it is one, call it Total."
        )
        log.warn(key.place(kept[row]), text)


def _signatures(table: Table, body: Rows) -> int:
    """Where only words follow a gap at the foot of a table that needs figures."""
    start = len(body)
    if any(field.required and field.numeric for field in table.fields):
        for index in reversed(range(1, len(body))):
            filled = [cell for cell in body[index] if not is_blank(cell)]
            if not all(is_words(cell) and str(cell).lstrip()[:1].isalpha() for cell in filled):
                return start
            start = start if filled else index
    return start


def _periods(strips: Sequence[Strip], body: Rows, named: int, log: Findings) -> list[int]:
    keys = [strip for strip in strips if time_role(strip.header)] or strips[:1]
    doubtful = {
        index
        for strip in keys
        if set(map(type, strip.cells)) & {str, type(None)}
        for index, cell in enumerate(strip.cells)
        if cell is None or (isinstance(cell, str) and not cell[:1].isdigit())
    }
    header = [strip.header for strip in strips]
    skipped, last_footer = set(), -2
    for index in sorted(doubtful):
        times = [strip.cells[index] for strip in keys if not is_blank(strip.cells[index])]
        labels = times or [cell for cell in body[index] if not is_blank(cell)]
        place = keys[0].place(index)
        if footer := next(filter(footers.is_footer, labels if times else labels[:1]), None):
            log.note(place, _skipped(footer))
            last_footer = index
        elif not labels or footers.is_remark(body[index]) or footers.repeats(body[index], header):
            if last_footer == index - 1:
                last_footer = index
        elif not times and index == len(body) - 1 and _is_bare_total(strips, index, log):
            last_footer = index
        elif (index >= named or last_footer == index - 1) and all(map(_is_prose, times or labels)):
            log.warn(place, f"The row {shown(labels[0])} has no time, and is not read.")
            last_footer = index
        else:
            continue
        skipped.add(index)
    return [index for index in range(len(body)) if index not in skipped]


def _is_bare_total(strips: Sequence[Strip], index: int, log: Findings) -> bool:
    if found := footers.totals_all([strip.cells for strip in strips], index):
        log.note(strips[0].place(index), "This row adds up those above it, and is not read.")
    return found


def _skipped(label: Cell) -> str:
    return f"The row {shown(label)} is taken for a summary, and is not read."


def _is_prose(cell: Cell) -> bool:
    return is_words(cell) and (len(str(cell).split()) > 3 or not any(map(str.isdigit, str(cell))))


def _is_summary(table: Table, strips: Sequence[Strip], index: int, label: Cell, last: bool) -> bool:
    if footers.is_total(label) or (last and footers.is_statistic(label)):
        return True
    if not footers.is_named_total(label):
        return False
    in_mw = [field for field in table.fields if field.unit == "MW"]
    columns = [strip.cells for strip in strips if matches(strip.header, in_mw)]
    return _is_incomplete(table, strips, index) or footers.sums_up(columns, index)


def _is_incomplete(table: Table, strips: Sequence[Strip], index: int) -> bool:
    required = [field for field in table.fields[1:] if field.required]
    return any(is_blank(strip.cells[index]) for strip in strips if matches(strip.header, required))
