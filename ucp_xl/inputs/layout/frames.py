"""Finding the tables in a sheet that have a row for each time of day."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ucp_xl.cells.words import is_blank, label_key
from ucp_xl.inputs.layout.across import turned
from ucp_xl.inputs.layout.axis import FoundColumn, could_start, time_columns
from ucp_xl.inputs.layout.headers import header_rows, labels
from ucp_xl.inputs.layout.sheet import Sheet
from ucp_xl.inputs.series.marks import is_summary, is_text, is_value, kind_of
from ucp_xl.inputs.series.roles import role_of
from ucp_xl.inputs.series.time_column import finest
from ucp_xl.inputs.series.titles import days_in, is_about_table, line_of, stated_units, title_days
from ucp_xl.inputs.tables.strips import Strip

_SEARCHED_ROWS = 200
"""How far down a table may start: from the top, or from the table before it."""


@dataclass(frozen=True, eq=False)
class Frame:
    sheet: Sheet
    key: FoundColumn
    timed: Sequence[FoundColumn]
    labels: Mapping[int, list[str]]
    """Of every column that is not the time."""
    heads: Sequence[int]
    titles: Sequence[Sequence[str]]
    """Groups of lines over the table, those that are most its own first."""
    opening: Sequence[str] = ()
    """The lines over the sheet's first table, if that one has other headers, or over the range."""
    footnotes: Sequence[str] = ()
    rows: list[int] = field(default_factory=list)
    strays: list[int] = field(default_factory=list)
    """Rows in its midst that have numbers but no time, and are no summary."""

    @property
    def lines(self) -> list[str]:
        return [line for lines in self.dating_lines for line in lines]

    @property
    def dating_lines(self) -> list[Sequence[str]]:
        return [*self.titles, self.opening, [*filter(is_about_table, self.footnotes)]]

    @property
    def days(self) -> list[int]:
        """Those that the nearest lines with a date may give to its rows."""
        return next(filter(None, map(title_days, self.dating_lines)), [])

    def stated_units(self, header: str) -> Iterator[list[str]]:
        """The units that each group of lines gives to this column, the nearest group first."""
        elsewhere = [n for n in (*self.opening, *self.footnotes) if is_about_table(n, header)]
        for lines in (*self.titles, elsewhere):
            yield [unit for line in lines for unit in stated_units(line, header)]

    def strip(self, column: int) -> Strip:
        """A column of times or names. A merged cell is repeated down its rows."""
        if timed := next((c for c in self.timed if c.column == column), None):
            return self.sheet.strip(timed.header, timed.header_row, self.rows, column).filled_down()
        return self.sheet.strip(
            " ".join(self.labels[column]), None, self.rows, column
        ).filled_down()


def find_frames(sheets: Sequence[Sheet], *, short: bool = False) -> list[list[Frame]]:
    """Of each sheet: those that run down, or else across. Serial numbers are the last resort.

    Failing those, `short` takes two rows for a table: one session of the real-time market.
    """
    found = [
        _frames_in(sheet) or [frame for part in turned(sheet) for frame in _frames_in(part)]
        for sheet in sheets
    ]
    if not any(found):
        found = [_frames_in(sheet, serials=True) for sheet in sheets]
    return found if any(found) or not short else [_frames_in(s, fewest=2) for s in sheets]


def _frames_in(sheet: Sheet, serials: bool = False, fewest: int = 3) -> list[Frame]:
    frames: list[Frame] = []
    row = floor = 0
    opening: list[str] = []
    while row < min(len(sheet.rows), floor + _SEARCHED_ROWS):
        timed = time_columns(sheet, row, floor, serials) if could_start(sheet, row) else []
        found = [part for panel in _panels(sheet, row, floor, timed) for part in _walk(panel, row)]
        row += 1
        if sum(len(frame.rows) for frame in found) >= fewest:
            row = floor = max(frame.rows[-1] for frame in found) + 1
            opening = opening if frames else found[0].lines
            frames += found
    closing = _lines(sheet, range(floor, min(len(sheet.rows), floor + 40)))
    for index, frame in enumerate(frames):
        titles, others = (
            [*frame.titles, sheet.titles, [sheet.tab.replace("_", "-")]],
            [*sheet.above],
        )
        if [*frame.labels.values()] == [*frames[0].labels.values()]:
            titles.append(opening)
        else:
            others += opening
        frames[index] = replace(frame, titles=titles, opening=others, footnotes=closing)
    return frames


def _panels(sheet: Sheet, row: int, floor: int, timed: list[FoundColumn]) -> Iterator[Frame]:
    """One table, or several side by side that each have the same time header."""
    if (key := finest(timed)) is None:
        return
    twins = [c for c in timed if key.header and label_key(c.header) == label_key(key.header)]
    twins = [c for c in twins if c.runs and c.kind == key.kind] or [key]
    times = {column.column for column in timed}
    edges = [0]
    for twin in twins[1:]:
        edge = twin.column
        while edge - 1 in times:
            edge -= 1
        edges += [edge] if edge > twins[0].column and edge > edges[-1] else []
    width = max(map(len, sheet.rows[max(floor, row - 12) : row + 50]))
    for left, right in zip(edges, [*edges[1:], width], strict=True):
        own = [c for c in timed if left <= c.column < right]
        values = [column for column in range(left, right) if column not in times]
        if not any(c.kind == "date" for c in own):
            own += [c for c in timed if c.kind == "date" and not c.runs and c.column < left][-1:]
        if not values or (key := finest(own)) is None:
            continue
        beyond = [column for column in values if column > key.column]
        if not any(is_value(sheet.cell(row, column)) for column in beyond):
            beyond = values
        heads = header_rows(sheet, row, floor, own, beyond)
        named = labels(sheet, heads, beyond) | labels(sheet, heads, values[: -len(beyond)])
        around = [above for above in range(floor, row) if above not in heads]
        spans = (slice(left, right), slice(None))
        titles = [_lines(sheet, around, span, footers=floor > 0) for span in spans]
        yield Frame(sheet, key, own, dict(sorted(named.items())), heads, titles)


def _walk(frame: Frame, first: int) -> Iterator[Frame]:
    """Gathers rows until another header. A line that starts a new day or part splits them."""
    sheet, key = frame.sheet, frame.key.column
    own = {*frame.labels, *(column.column for column in frame.timed)}
    headers = [sheet.filled(row) for row in frame.heads]
    # Where "Max" would mark a summary: not in a column of names or remarks.
    margin = [c for c in range(min(own), key) if not frame.labels.get(c)]
    margin = [c for c in margin if not is_text(sheet.cell(first, c))]
    margin += [column.column for column in frame.timed if column.column != key]
    between: list[int] = []
    strays: list[int] = []
    for row in range(first, len(sheet.rows)):
        if _is_timed(frame, row) and not any(is_summary(sheet.cell(row, c)) for c in margin):
            if (lines := _lines(sheet, between)) and _starts_anew(frame, row, lines):
                yield frame
                frame = replace(frame, titles=[lines, *frame.titles[-2:]], rows=[], strays=[])
            else:
                frame.strays.extend(strays)
            frame.rows.append(row)
            between, strays = [], []
            continue
        filled = sheet.filled(row)
        cells = [cell for column, cell in filled.items() if column in own]
        if not cells or filled in headers:
            continue
        if any(is_value(cell) for c, cell in filled.items() if c in frame.labels):
            strays += [] if any(map(is_summary, cells)) else [row]
        elif len(cells) > 1 and (role_of(filled.get(key)) or not days_in(line_of(cells))):
            if role_of(filled.get(key)) != "date" and sum(map(is_text, cells)) > 1:
                break
            if role_of(filled.get(key)) == frame.key.role:
                break
        between.append(row)
    if frame.rows:
        yield frame


def _is_timed(frame: Frame, row: int) -> bool:
    cell = frame.sheet.cell(row, frame.key.column)
    kind = None if is_blank(cell) else kind_of(cell)
    return kind is not None and (kind == "date") == (frame.key.kind == "date")


def _starts_anew(frame: Frame, row: int, lines: list[str]) -> bool:
    if not frame.rows:
        return False
    days = {day for line in lines for day in days_in(line)}
    column = frame.key.column
    again = frame.sheet.cell(row, column) == frame.sheet.cell(frame.rows[0], column)
    if any(c.kind == "date" for c in frame.timed) or not days:
        return again
    return again or not days <= {day for line in frame.lines for day in days_in(line)}


def _lines(
    sheet: Sheet, rows: Sequence[int], columns: slice = slice(None), footers: bool = True
) -> list[str]:
    """The rows that are words, rather than figures. `footers` says that some may be totals."""
    parts = [sheet.rows[row][columns] for row in rows]
    worded = [
        cells
        for cells in parts
        if not (footers and any(map(is_value, cells)))
        or (sum(map(is_value, cells)) < 3 and not any(map(is_summary, cells)))
    ]
    return [line for cells in worded if (line := line_of(cells))]
