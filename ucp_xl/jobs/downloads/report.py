"""A downloaded file as the series that it offers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ucp_xl.cells.addresses import column_letters
from ucp_xl.cells.book import Cell
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.times import parse_moment
from ucp_xl.cells.words import Unreadable, is_blank, label_key, shown
from ucp_xl.inputs.layout.frames import Frame, find_frames
from ucp_xl.inputs.layout.sheet import Sheet
from ucp_xl.inputs.series.context import Context
from ucp_xl.inputs.series.counts import last_count
from ucp_xl.inputs.series.marks import number_in
from ucp_xl.inputs.series.roles import role_of
from ucp_xl.inputs.series.titles import without_dates
from ucp_xl.jobs.downloads.pieces import Piece, pieces_of


@dataclass(frozen=True, eq=False)
class Offer:
    """One quantity, joined from every day, page and sheet that has it."""

    label: tuple[str, ...]
    pieces: Sequence[Piece]

    @property
    def title(self) -> str:
        return " ".join(self.label) or f"the column at {self.pieces[0].place.cell}"

    @property
    def cells(self) -> list[Cell]:
        return [p.frame.sheet.cell(row, p.column) for p in self.pieces for row in p.rows]

    @property
    def letters(self) -> str | None:
        """Of its column in the file, unless it runs across."""
        first = self.pieces[0]
        return column_letters(first.column) if first.frame.sheet.turned_at is None else None


def read_report(sheets: list[Sheet], file: str, context: Context) -> list[Offer]:
    """Raises InputError."""
    alike: dict[tuple[bool, str], list[Piece]] = {}
    for on_sheet in find_frames(sheets, short=True):
        last_counts = _last_counts(on_sheet)
        for frame in on_sheet:
            own = replace(context, last_count=last_counts.get(frame.key.header, 0))
            for piece in pieces_of(frame, own):
                # A column with no header is not one of those that are headed by dates alone.
                headed = bool(frame.labels[piece.column] or piece.label)
                alike.setdefault((headed, label_key(" ".join(piece.label))), []).append(piece)
    if not alike:
        raise InputError([_nothing_found(file, sheets)])
    return [offer for pieces in alike.values() for offer in _joined(pieces)]


def _last_counts(frames: list[Frame]) -> dict[str, int]:
    """By header. Blocks 1 to 24 are quarter-hours if other tables go on to 96."""
    last: dict[str, int] = {}
    for frame in frames:
        if frame.key.kind == "number":
            own = last_count(frame.strip(frame.key.column).cells)
            last[frame.key.header] = max(last.get(frame.key.header, 0), own)
    return last


def _joined(pieces: list[Piece]) -> list[Offer]:
    """Pieces with one label are one series, unless they cover the same times."""
    series: list[tuple[list[Piece], set[int]]] = []
    for piece in sorted(pieces, key=lambda piece: piece.step):
        starts = set(piece.starts.tolist())
        for others, covered in series:
            overlaps = 2 * len(starts & covered) > len(starts)
            if overlaps and piece.step > others[0].step:
                break  # An hourly summary of the blocks.
            if not overlaps and piece.step == others[0].step:
                others.append(piece)
                covered |= starts
                break
        else:
            series.append(([piece], starts))
    label = pieces[0].label
    if len(series) == 1:
        return [Offer(label, series[0][0])]
    firsts = [others[0] for others, _ in series]
    return [Offer((_own_title(others[0], firsts), *label), others) for others, _ in series]


def _own_title(piece: Piece, rivals: list[Piece]) -> str:
    """What tells a table from others with the same headers."""

    def own_lines(of: Piece) -> list[str]:
        sheet = of.frame.sheet
        return [sheet.tab, *reversed(of.frame.titles[0]), *reversed(sheet.titles)]

    theirs = {line for rival in rivals if rival is not piece for line in own_lines(rival)}
    own = (without_dates(line) for line in own_lines(piece) if line not in theirs)
    return next(filter(None, own), piece.place.cell)


def _nothing_found(file: str, sheets: list[Sheet]) -> Problem:
    for sheet in sheets:
        for row in range(min(len(sheet.rows) - 1, 50)):
            for column, header in sheet.filled(row).items():
                cell = sheet.cell(row + 1, column)
                if role_of(header) not in ("time", "hour", "block") or is_blank(cell):
                    continue
                try:
                    _ = number_in(cell) is None and parse_moment(cell)
                except Unreadable as why:
                    text = f"{shown(cell)} is not a time, such as 00:15 or 00:00-00:15. {why}"
                    return sheet.place(row + 1, column).problem(text.strip())
    text = (
        "No table of numbers by time of day was found. Expected a header such as Time, Hour or "
        "Block, with a row or a column for each period. To say where it is, give --range."
    )
    return Problem(text, file)
