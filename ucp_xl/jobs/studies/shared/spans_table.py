"""Reading and writing the Spans table."""

from dataclasses import replace
from itertools import combinations

from ucp_xl.case import Timeline
from ucp_xl.cells.book import Book, Cell
from ucp_xl.cells.edits import Edit, SetCells, SetRegion
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.words import is_blank
from ucp_xl.inputs.declared.studies import SPANS
from ucp_xl.inputs.merge.fresh import new_table
from ucp_xl.inputs.tables.columns import assign
from ucp_xl.inputs.tables.records import Record, Records
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.jobs.studies.shared.spans import Sample, Span
from ucp_xl.results import wording

_DATE = {0: "dd-mmm-yyyy"}


def sample_of(rows: Records, timeline: Timeline, log: Findings) -> Sample:
    """Raises InputError."""
    spans = [(Span(row["from"], round(row["days"]), row["stands_for"]), row) for row in rows]
    for span, row in spans:
        _check(span, row, timeline, log)
    for (one, first), (other, row) in combinations(spans, 2):
        if one.start < other.end and other.start < one.end:
            text = f"This span shares days with the one at {first.place('from')}. Both are counted."
            log.warn(row.place("from"), text)
    log.raise_problems()
    return Sample(tuple(span for span, _ in spans))


def _check(span: Span, row: Record, timeline: Timeline, log: Findings) -> None:
    if not span.is_in(timeline):
        begins = replace(span, days=1).is_in(timeline)
        covered = wording.span(timeline, 0, timeline.periods)
        text = f"This span is {span}, but Demand runs from {covered}."
        log.error(row.place("days" if begins else "from"), text)
    elif span.stands_for < span.days:
        text = (
            f"This span stands for fewer days than its own {span.days}. If {span.stands_for:g} is "
            "a number of weeks, or a weight, type the days."
        )
        log.warn(row.place("stands_for"), text)


def writing(book: Book, sample: Sample) -> list[Edit]:
    """In place of the table's rows, or else on a new sheet. Raises InputError."""
    rows: list[list[Cell]] = [[s.start, s.days, s.stands_for] for s in sample.spans]
    log = Findings()
    block = TableReader(book, log).block(SPANS)
    if block is None:
        return new_table(book, SPANS.name, [[*SPANS.headers], *rows], _DATE)
    region, columns = block.region, assign(block.strips, SPANS.fields, Findings())[0]
    places = [columns[f.key].strip.header_place for f in SPANS.fields if f.key in columns]
    plain = all(column.match.factor == 1 for column in columns.values())
    if len({place.column for place in places}) < len(SPANS.fields) or not plain:
        log.error(block.corner, f"Expected the headers {', '.join(SPANS.headers)} in one row.")
        log.raise_problems()
    top, cells = places[0].row + 1, book.rows(region.sheet)
    old = block.strips[0].place(block.height - 1).row + 1 - top if block.height else 0
    edits: list[Edit] = []
    for n, place in enumerate(places):
        for row in range(top + old, min(top + len(rows), len(cells))):
            if not all(map(is_blank, cells[row][place.column : place.column + 1])):
                text = f"Spans needs {len(rows)} rows, and this cell is in the way."
                log.error(place._replace(row=row), text)
        values = [[row[n]] for row in rows] + [[None]] * (old - len(rows))
        edits.append(SetCells(region.sheet, top, place.column, values, {} if n else _DATE))
    log.raise_problems()
    return [*edits, SetRegion(replace(region, bottom=top + max(len(rows), old) - 1))]
