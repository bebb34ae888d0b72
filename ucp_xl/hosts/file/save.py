"""Save sheets and edits into a user's workbook, leaving the rest of it as it is."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ucp_xl.cells.edits import Edit
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.sheet import Sheet
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.disk import store
from ucp_xl.hosts.file.graft import graft
from ucp_xl.hosts.file.package import SPREADSHEET_TYPE, Package
from ucp_xl.hosts.file.structure import Structure

# Excel refuses a file whose ending and content type disagree.
_TYPES = {
    ".xlsx": SPREADSHEET_TYPE.format("sheet.main"),
    ".xlsm": "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
}


@dataclass(frozen=True)
class Saved:
    path: Path
    """Beside the file asked for, if that one could not be replaced."""
    warnings: tuple[str, ...] = ()


def save_sheets(
    book: FileBook,
    sheets: Sequence[Sheet],
    out: str | os.PathLike[str] | None = None,
    edits: Sequence[Edit] = (),
) -> Saved:
    """Apply `edits`, add or replace `sheets`, and save. Raises InputError or SaveError."""
    check_target(book, out)
    with book.refusing():
        package, warnings = _edited(book, edits)
        if sheets:
            warnings += graft(Structure(package, changing=True), sheets)
        return save_package(book, package, out, warnings)


def _edited(book: FileBook, edits: Sequence[Edit]) -> tuple[Package, list[str]]:
    original = book.structure.package
    package = original.copy()
    if not edits:
        return package, []
    from ucp_xl.hosts.file.editing import apply_edits

    apply_edits(Structure(package, changing=True), edits)
    from ucp_xl.hosts.formulas.saved_values import following_edits

    return following_edits(original, package, edits, book.functions)


def save_package(
    book: FileBook, package: Package, out: str | os.PathLike[str] | None, warnings: Sequence[str]
) -> Saved:
    """Save a changed copy of `book`'s package."""
    target = book.path if out is None else Path(out)
    structure = Structure(package, changing=True)
    structure.recalculate_on_load()
    if target.suffix.lower() != book.path.suffix.lower():
        package.set_type(structure.part, _TYPES[target.suffix.lower()])
    content = package.to_bytes()
    in_place = os.path.realpath(target) == os.path.realpath(book.path)
    path, obstacles = store(target, content, book.content if in_place else None)
    if in_place and not obstacles:
        book.content = content
        book.load(package.copy())
    return Saved(path, tuple(dict.fromkeys([*book.warnings, *warnings, *obstacles])))


def check_target(book: FileBook, out: str | os.PathLike[str] | None) -> None:
    """Raises InputError if `out` will not do. Worth calling before a long solve."""
    if out is None:
        return
    target = Path(out)
    ending = target.suffix.lower()
    if target.is_dir():
        fault = "This is a folder. Give the name of a file."
    elif not target.parent.is_dir():
        fault = f"There is no folder {target.parent}."
    elif target.exists() and not target.is_file():
        fault = "This is a device or a pipe. Give the name of a file."
    elif ending == book.path.suffix.lower():
        return
    elif ending != ".xlsm" and book.structure.linked("vbaProject"):
        fault = "The workbook has macros, so the name must end in .xlsm."
    elif ending not in _TYPES:
        fault = "The name must end in .xlsx or .xlsm, or Excel will not open the file."
    else:
        return
    raise InputError([Problem(fault, sheet=str(target))])
