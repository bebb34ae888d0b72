"""From and To, where a table of records gives them as a date beside times or blocks."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ucp_xl.cells.book import Cell
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import DAY, parse_moment, to_datetime
from ucp_xl.cells.words import Unreadable, as_text, is_blank, label_key, shown
from ucp_xl.inputs.declare import Field, Table
from ucp_xl.inputs.series.marks import moment_in, parse_count
from ucp_xl.inputs.series.roles import day_doubt, is_aside, role_of, time_role
from ucp_xl.inputs.series.time_column import holds
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.strips import Strip

_BLOCK = re.compile(r"(time)?(block|blk)(no)?")
_BLOCK_MINUTES = 15
_ONLY_TIME = re.compile(
    r"(from|to|start|end)?(date|day|month|year|season|period|time|hour|block|slot){1,2}s?"
    r"(no|from|to)?"
)


def with_from_and_to(
    strips: Sequence[Strip], table: Table, log: Findings
) -> tuple[list[Strip], list[Strip]]:
    """The strips with their days in From and To, and any that was absorbed."""
    ends = [field for field in table.fields if field.kind in ("time", "date")]
    if len(ends) != 2:
        return list(strips), []
    strips = [_from_blocks(strip, ends, log) for strip in strips]
    start, stop = (_best(strips, field) for field in ends)
    spare = [s for s in strips if s not in (start, stop) and not all(map(is_blank, s.cells))]
    spare = [s for s in spare if not is_aside(s.header) and not matches(s.header, ends[1:])]
    days = [s for s in spare if role_of(s.header) == "date" and holds(s) == "date"]
    day = min(days, key=lambda strip: day_doubt(strip.header), default=None)
    if not (start or stop or ends[0].required):
        unread = [s for s in spare if s is not day and not matches(s.header, table.fields)]
        _refuse_unread(unread, ends, log)
    if day is None or (start and holds(start) == "date") or (not start and ends[0].required):
        return strips, []
    sure = start or time_role(day.header)
    text = f"{shown(day.header)} is read as the day on which each row holds."
    (log.note if sure else log.warn)(day.header_place, text)
    strips.remove(day)
    dates = day.filled_down([not is_blank(c) for c in start.cells] if start else None).cells
    if start:
        cells = [
            c if _has_day(c) else joined(d, c) for d, c in zip(dates, start.cells, strict=True)
        ]
        strips[strips.index(start)] = replace(start, cells=cells)
    else:
        strips.append(replace(day, header=ends[0].header, cells=dates))
    if not (start or stop or ends[1].required):
        close = "24:00" if ends[1].kind == "time" else None
        cells = [date if is_blank(date) else joined(date, close) for date in dates]
        strips.append(replace(day, header=ends[1].header, cells=cells))
    return strips, [day]


def joined(date: Cell, clock: Cell) -> Cell:
    """As text, so that the day and month keep their order and a fault is quoted whole."""
    if is_blank(date) or is_blank(clock):
        return clock if is_blank(date) else date
    try:
        if isinstance(date, int | float):
            date = to_datetime(parse_moment(date).minutes)
        if not isinstance(clock, str) and (moment := parse_moment(clock)).day is None:
            clock = _clock(moment.minutes)
    except Unreadable:
        pass
    return f"{as_text(date)} {as_text(clock)}"


def _clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def _has_day(cell: Cell) -> bool:
    return (moment := moment_in(cell)) is not None and moment.day is not None


def _best(strips: Sequence[Strip], field: Field) -> Strip | None:
    found = [(m.rank, n) for n, s in enumerate(strips) for m in matches(s.header, [field])]
    return strips[min(found)[1]] if found else None


def _from_blocks(strip: Strip, ends: Sequence[Field], log: Findings) -> Strip:
    """`From block` as the time at which that block starts, and `To block` as its end."""
    rest, count = _BLOCK.subn("", label_key(as_text(strip.header)[:200]))
    found = [match.field for match in matches(rest, ends) if match.field.clock_alone]
    if not (count and found):
        return strip
    closes = found[0] == ends[1]
    cells = [_block_edge(cell, closes) for cell in strip.cells]
    edge = "end" if closes else "start"
    text = f"{shown(strip.header)} is read as the {edge} of that {_BLOCK_MINUTES}-minute block."
    log.note(strip.header_place, text)
    return replace(strip, header=found[0].header, cells=cells)


def _block_edge(cell: Cell, closes: bool) -> Cell:
    number = parse_count(cell)
    if number is None:
        return cell
    # A number that is no block must not pass for a time, as 0 or 1200 would.
    known = 0 < number * _BLOCK_MINUTES <= DAY
    return (
        _clock((number if closes else number - 1) * _BLOCK_MINUTES) if known else f"block {number}"
    )


def _refuse_unread(strips: Sequence[Strip], ends: Sequence[Field], log: Findings) -> None:
    """Without its times, a row meant for one month or hour would hold all the time."""
    for strip in strips:
        if not strip.outside and _ONLY_TIME.fullmatch(label_key(as_text(strip.header)[:200])):
            text = (
                f"{shown(strip.header)} does not say when each row holds; expected "
                f"{ends[0].header} and {ends[1].header}. Add those columns, or rename this one."
            )
            log.error(strip.header_place, text)
