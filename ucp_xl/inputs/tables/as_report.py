"""A typed series that is laid out as a report is: in pages or days, or among other tables."""

from collections.abc import Sequence
from dataclasses import replace

from ucp_xl.cells.addresses import address
from ucp_xl.cells.book import ErrorCell, Region
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import to_datetime
from ucp_xl.cells.words import is_empty, label_key
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.layout.frames import Frame, find_frames
from ucp_xl.inputs.layout.sheet import Sheet
from ucp_xl.inputs.series.marks import is_summary, is_value
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.series.titles import days_in, line_of
from ucp_xl.inputs.tables.captions import Caption, captions, with_stated_units
from ucp_xl.inputs.tables.extent import View
from ucp_xl.inputs.tables.strips import Block, Strip, TitleDay, end_to_end, repeated


def read_as_report(
    view: View, region: Region, top: int | None, table: Table, others: list[Region], log: Findings
) -> Block | None:
    """The table under row `top`, or else the longest, with all others that have its headers.

    None if there is none, or for what must be an error: #N/A as a header, or a mistyped time.
    """
    above = [line.for_whole_table() for line in captions(view, region, others)]
    whole = Sheet(view.sheet, "", view.rows, above=tuple(line_of(line.cells) for line in above))
    sheet = whole.cut(region.top, region.left, region.bottom, region.right)
    found = [frame for frame in find_frames([sheet])[0] if frame.sheet.turned_at is None]
    if not found:
        return None
    main = max(found, key=lambda frame: (top in frame.heads, len(frame.rows)))
    if any(isinstance(cell, ErrorCell) for row in main.heads for cell in sheet.rows[row]):
        return None
    frames = [frame for frame in found if _headers(frame) == _headers(main)]
    starts = [*main.heads, *(frame.rows[0] for frame in found)]
    first = min(starts if top is None else [*starts, top])
    read = {row for frame in frames for row in frame.rows}
    left = [row for row in range(len(sheet.rows)) if row not in read and sheet.filled(row)]
    figures = [
        r for r in left if r >= first and any(is_value(sheet.cell(r, c)) for c in main.labels)
    ]
    unexplained = {row for row in figures if not _is_summary(main, row)}
    beside = {row for f in frames for row in (f.rows[0] - 1, *f.strays, f.rows[-1] + 1)}
    beside |= {row for row in left if row < frames[0].rows[0]}
    if unexplained & beside or (parts := _parts(frames, table)) is None:
        return None
    for row in figures:
        if row - 1 not in unexplained:
            text = f"From here the figures are not periods of {table.name}, and are not read."
            (log.warn if row in unexplained else log.note)(sheet.place(row, region.left), text)
    no_words = {*figures, *(row for frame in frames for row in frame.heads)}
    lines = [
        Caption(sheet.place(row, min(sheet.filled(row))), [line_of(sheet.rows[row])], row > first)
        for row in reversed(left)
        if row not in no_words
    ] + above
    days = {day for frame in frames for day in frame.days}
    dating = [line for line in lines if len(days) == 1 and days <= {*days_in(line_of(line.cells))}]
    day = TitleDay(days.pop(), dating[0].place) if dating else None
    strips = with_stated_units(end_to_end(parts), table, lines, log)
    log.note(address(region), f"{table.name} is read as a report, going by where its times are.")
    return Block(replace(region, name=table.name), strips, True, day, main.lines)


def _is_summary(frame: Frame, row: int) -> bool:
    """By a word such as Max, but not in a column of names or remarks."""
    labels = [column for column, cell in frame.sheet.filled(row).items() if is_summary(cell)]
    return any(not frame.labels.get(column) for column in labels)


def _headers(frame: Frame) -> list[str]:
    texts = [column.header for column in frame.timed] + [" ".join(t) for t in frame.labels.values()]
    return [label_key(text) for text in texts if text]


def _parts(frames: Sequence[Frame], table: Table) -> list[list[Strip]] | None:
    """With a date each if their titles differ. None if nothing tells two of them apart."""
    parts = [_strips(frame, table) for frame in frames]
    openings = {(*f.days, *(f.strip(c.column).cells[0] for c in f.timed)) for f in frames}
    if len(openings) < len(frames) or len(set(map(len, parts))) > 1:
        return None
    has_dates = any(column.kind == "date" for column in frames[0].timed)
    if has_dates or all(frame.days == frames[0].days for frame in frames):
        return parts
    if any(len(frame.days) != 1 for frame in frames):
        return None
    return [
        [repeated("Date", to_datetime(frame.days[0]), part[0].place(0), len(frame.rows)), *part]
        for frame, part in zip(frames, parts, strict=True)
    ]


def _strips(frame: Frame, table: Table) -> list[Strip]:
    """Its columns, with those of the time under headers that a typed table would have."""
    strips = []
    for column in frame.timed:
        strip = frame.strip(column.column)
        if not time_role(column.header) and (column is frame.key or column.kind == "date"):
            usual = "Time" if column.runs else "Date"
            strip = replace(strip, header=f"{usual} ({column.header})" if column.header else usual)
        strips.append(strip)
    header_row = max(frame.heads, default=None)
    for index, label in frame.labels.items():
        strip = frame.sheet.strip(" ".join(label), header_row, frame.rows, index)
        if label or not all(map(is_empty, strip.cells)):
            strips.append(strip)
    if not (frame.heads or table.per_source) and len(strips) == len(frame.timed) + 1:
        strips[-1] = replace(strips[-1], header=table.fields[1].label)
    return strips
