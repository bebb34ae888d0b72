"""Apply edits and write described sheets in the open workbook."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from ucp_xl.cells.addresses import absolute, area_name, split_sheet
from ucp_xl.cells.book import Region, Rows
from ucp_xl.cells.edits import AddSheet, Edit, SetCells, SetRegion
from ucp_xl.cells.sheet import FORMAT_NAME, FORMAT_VERSION, OWNER_PREFIX, Area, Sheet, free_title
from ucp_xl.hosts.file.structure import DRAWN_PREFIX
from ucp_xl.hosts.live.book import LiveBook
from ucp_xl.hosts.live.cells import to_excel
from ucp_xl.hosts.live.formatting import Step, formatting_steps
from ucp_xl.hosts.live.link import Link
from ucp_xl.hosts.live.retry import ExcelError, refusal_ignored

Grid = list[list[object]]

# As in xlwings. More may outlast an Apple event's time limit.
CELLS_A_WRITE = 100_000


def write(read: LiveBook, sheets: Sequence[Sheet] = (), edits: Sequence[Edit] = ()) -> list[str]:
    """`read` is the book that the sheets and edits were made from. Returns warnings."""
    if not sheets and not edits:
        return []
    grids = [_grid(sheet) for sheet in sheets]
    with read.link.suspended():
        # The user has had Excel meanwhile, and may have renamed or deleted sheets.
        book = LiveBook(read.link)
        _check_version(book)
        _check_unchanged(read, book, edits)
        touched = [edit.sheet for edit in edits if isinstance(edit, SetCells)]
        touched += [book.owned.get(sheet.key, "") for sheet in sheets]
        for title in set(touched).intersection(book.titles):
            book.link.change("UcpMakeWritable", title)
        added = _apply(book, edits)
        titles = _place(book, sheets, added)
        faults = [
            _draw(book, sheet, grid, titles) for sheet, grid in zip(sheets, grids, strict=True)
        ]
    # The Summary's notice was entered while the old Changes sheet still said "changed".
    with refusal_ignored():
        read.link.calculate_if_manual()
    return [fault for fault in faults if fault]


def _check_version(book: LiveBook) -> None:
    version = book.names.get(FORMAT_NAME, "").removeprefix("=")
    if version.isdecimal() and float(version) > FORMAT_VERSION:
        raise ExcelError("A newer ucp-xl wrote this workbook's result sheets. Upgrade ucp-xl.")


def _check_unchanged(read: LiveBook, book: LiveBook, edits: Sequence[Edit]) -> None:
    for edit in edits:
        if isinstance(edit, SetCells) and (before := read.rows_if_read(edit.sheet)) is not None:
            gone = edit.sheet not in book.titles
            if gone or _overwritten(edit, before) != _overwritten(edit, book.rows(edit.sheet)):
                raise ExcelError(
                    f"The sheet {edit.sheet} changed while this ran, so nothing was written. "
                    "Press the button again."
                )


def _overwritten(edit: SetCells, rows: Rows) -> dict[tuple[int, int], object]:
    """What an edit would overwrite."""
    return {
        (down, across): cell
        for down, (new, old) in enumerate(zip(edit.rows, rows[edit.top :], strict=False))
        for across, cell in enumerate(old[edit.left : edit.left + len(new)])
        if cell is not None
    }


def _apply(book: LiveBook, edits: Sequence[Edit]) -> list[str]:
    """Tables are resized before their cells are set, so that a totals row moves out of the way."""
    added = [edit for edit in edits if isinstance(edit, AddSheet)]
    for sheet in added:
        _add_sheet(book.link, sheet)
    for edit in edits:
        if isinstance(edit, SetRegion):
            _set_region(book, edit.region)
    for edit in edits:
        if isinstance(edit, SetCells):
            _set_cells(book.link, edit)
    return [sheet.name for sheet in added]


def _add_sheet(link: Link, sheet: AddSheet) -> None:
    if not sheet.copy_of:
        link.change("UcpAddSheet", sheet.name, "", "")
        return
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        # Excel cannot open two workbooks of one name, and no user's has this one.
        path = Path(folder) / f"ucp-xl-{Path(folder).name}.xlsx"
        path.write_bytes(sheet.copy_of)
        link.change("UcpCopySheet", sheet.name, str(path))


def _set_region(book: LiveBook, region: Region) -> None:
    """A name that belongs to the region's sheet is moved, not doubled by a workbook's name."""
    own = [
        name
        for name in book.names
        if name.casefold().endswith("!" + region.name.casefold())
        if split_sheet(name)[0] == region.sheet
    ]
    address = split_sheet(absolute(region.sheet, region.area))[1]
    book.link.change("UcpSetRegion", region.sheet, own[0] if own else region.name, address)


def _set_cells(link: Link, edit: SetCells) -> None:
    # Rows of one length go together: a short row must leave the cells beside it alone.
    top = edit.top
    for _, run in groupby(edit.rows, key=len):
        rows = [[to_excel(cell) for cell in row] for row in run]
        _put(link, edit.sheet, top, edit.left, rows)
        top += len(rows)
    for column, number_format in edit.number_formats.items() if edit.rows else ():
        address = area_name(Area(edit.top, edit.left + column, top - 1, edit.left + column))
        link.set_number_format(edit.sheet, address, number_format)


def _place(book: LiveBook, sheets: Sequence[Sheet], added: Sequence[str]) -> dict[str, str]:
    titles = dict(book.owned)
    for sheet in sheets:
        if sheet.key not in titles:
            titles[sheet.key] = free_title(sheet.title, [*book.titles, *added, *titles.values()])
            marks = OWNER_PREFIX + sheet.key, DRAWN_PREFIX + sheet.key
            book.link.change("UcpAddSheet", titles[sheet.key], *marks)
    return titles


def _draw(book: LiveBook, sheet: Sheet, grid: Grid, titles: Mapping[str, str]) -> str:
    link, title, is_new = book.link, titles[sheet.key], sheet.key not in book.owned
    if not is_new:
        link.change("UcpEmptySheet", title)
    _put(link, title, 0, 0, grid)
    steps: list[Step] = [
        # A deleted first row or column breaks the marker.
        ("name", OWNER_PREFIX + sheet.key, "=" + absolute(title, Area(0, 0, 0, 0)), False),
        ("name", FORMAT_NAME, f"={FORMAT_VERSION}", False),
        *(("unname", name) for name in _dropped_names(book, sheet, title)),
        *formatting_steps(sheet, titles, is_new),
    ]
    width = max(map(len, steps))
    rows = [[*map(to_excel, step), *[None] * (width - len(step))] for step in steps]
    # Through cells, since a macro's arguments cannot be relied on to carry this much on Mac.
    fault = link.on_sheet("UcpDress", title, _put(link, title, len(grid) + 1, 0, rows))
    return f"{title} has its numbers, but Excel refused a step ({fault})." if fault else ""


def _dropped_names(book: LiveBook, sheet: Sheet, title: str) -> list[str]:
    """Our names for tables that this sheet no longer has. They would point at other figures."""
    return [
        name
        for name, target in book.names.items()
        if name.startswith("Result_") and name not in sheet.names
        if split_sheet(target)[0] == title
    ]


def _grid(sheet: Sheet) -> Grid:
    """All the blocks as one rectangle from A1."""
    height = max((block.top + len(block.rows) for block in sheet.blocks), default=0)
    width = max((block.left + len(block.styles) for block in sheet.blocks), default=0)
    return [list(map(to_excel, row)) for row in sheet.cells(Area(0, 0, height - 1, width - 1))]


def _put(link: Link, title: str, top: int, left: int, rows: Grid) -> str:
    if not rows or not rows[0]:
        return ""
    right, step = left + len(rows[0]) - 1, CELLS_A_WRITE // len(rows[0])
    for start in range(0, len(rows), step):
        part = rows[start : start + step]
        link.put(
            title, area_name(Area(top + start, left, top + start + len(part) - 1, right)), part
        )
    return area_name(Area(top, left, top + len(rows) - 1, right))
