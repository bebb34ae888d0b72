"""Save sheets and edits into a user's workbook, leaving the rest of it as it is."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ucp_xl.cells.edits import Edit
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.sheet import Sheet
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.disk import Saved, check_writable, store
from ucp_xl.hosts.file.graft import graft
from ucp_xl.hosts.file.losses import UNSIGNED, holds_other_work, remove_signatures
from ucp_xl.hosts.file.package import SPREADSHEET_TYPE, Package
from ucp_xl.hosts.file.structure import Structure
from ucp_xl.hosts.file.targets import check_place

# Excel refuses a file whose ending and content type disagree.
_TYPES = {
    ".xlsx": SPREADSHEET_TYPE.format("sheet.main"),
    ".xlsm": "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
}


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
    was_signed = remove_signatures(package)
    content = package.to_bytes()
    if os.path.realpath(target) == os.path.realpath(book.path):
        saved = store(target, content, book.content, lambda old: was_signed)
        if saved.path == target:
            book.content = content
            book.load(package.copy())
    else:
        surviving = [content, book.content]
        saved = store(target, content, None, partial(holds_other_work, surviving=surviving))
    said = [*book.warnings, *warnings, *([UNSIGNED] if was_signed else []), *saved.warnings]
    return Saved(saved.path, tuple(dict.fromkeys(said)))


def check_target(book: FileBook, out: str | os.PathLike[str] | None) -> None:
    """Raises InputError or SaveError if `out` will not do. Worth calling before a long solve."""
    if out is None:
        return
    target = Path(out)
    check_place(target)
    ending = target.suffix.lower()
    if ending != book.path.suffix.lower():
        if ending != ".xlsm" and book.structure.linked("vbaProject"):
            raise refusal("The workbook has macros, so the name must end in .xlsm.", target)
        if ending not in _TYPES:
            fault = "The name must end in .xlsx or .xlsm, or Excel will not open the file."
            raise refusal(fault, target)
    check_writable(target)
