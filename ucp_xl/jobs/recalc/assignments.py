"""`--set NAME_OR_CELL=VALUE`, applied to a workbook."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from ucp_xl.cells.addresses import cell_name, parse_area, split_sheet
from ucp_xl.cells.book import BrokenName, Cell, Region
from ucp_xl.cells.edits import SetCells
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.numbers import parse_quantity
from ucp_xl.cells.times import parse_moment, to_datetime
from ucp_xl.cells.words import Unreadable, label_key, nearest
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.editing import apply_edits
from ucp_xl.hosts.file.package import Package
from ucp_xl.hosts.file.structure import Name, Structure
from ucp_xl.hosts.formulas.calls import constant
from ucp_xl.inputs.reader import setting_columns
from ucp_xl.inputs.settings import SETTINGS

_ASSIGNMENT = re.compile(r"((?:'(?:[^']|'')+'!)?[^=]+)=(.*)", re.DOTALL)
_HAS_A_YEAR = re.compile(r"\d{4}|\w+[-./]\w+[-./]\d\d|^\d\d?:\d\d$")
_PERCENT_SETTING = "(%)"


@dataclass(frozen=True)
class Assignment:
    target: str
    value: Cell
    percent: bool = False
    """Typed as 5%, so `value` is 0.05."""


@dataclass(frozen=True)
class Changes:
    package: Package
    """A changed copy of the book's."""
    edits: list[SetCells]
    names: list[str]
    """Those that hold a constant, and were given another."""
    warnings: list[str]


def parse_assignments(words: Sequence[str]) -> list[Assignment]:
    matches = [_ASSIGNMENT.fullmatch(word) for word in words]
    if bad := [word for word, match in zip(words, matches, strict=True) if not match]:
        expected = "expected NAME_OR_CELL=VALUE, such as Growth=1.05 or Inputs!B2=1.05"
        raise InputError(Problem(f"--set {word}: {expected}.") for word in bad)
    return [_assignment(match[1].strip(), match[2].strip()) for match in matches if match]


def _assignment(target: str, text: str) -> Assignment:
    """The value as Excel would take it if typed, but never a formula."""
    if text.startswith("'") or not text:
        return Assignment(target, text[1:] or None)
    if text.upper() in ("TRUE", "FALSE"):
        return Assignment(target, text.upper() == "TRUE")
    with suppress(Unreadable):
        if (number := parse_quantity(text)) and number.unit in ("", "%"):
            percent = number.unit == "%"
            return Assignment(target, number.value / 100 if percent else number.value, percent)
    with suppress(Unreadable):
        if _HAS_A_YEAR.search(text) and (moment := parse_moment(text)).length is None:
            clock = timedelta(minutes=moment.minutes)
            return Assignment(target, clock if moment.day is None else to_datetime(moment.minutes))
    return Assignment(target, text)


def assigned(book: FileBook, assignments: Sequence[Assignment]) -> Changes:
    """Raises InputError."""
    structure = Structure(book.structure.package.copy(), changing=True)
    edits, names, warnings, problems = [], [], [], []
    for assignment in assignments:
        try:
            target = _locate(book, assignment.target)
        except LookupError as error:
            problems.append(Problem(f"--set {assignment.target}: {error.args[0]}"))
            continue
        value = assignment.value
        if isinstance(target, Name):
            if isinstance(value, datetime) and book.date1904:
                value -= datetime(1904, 1, 1)
            structure.define(replace(target, refers_to=constant(value)))
            names.append(target.name)
            continue
        sheet, row, column = target.sheet, target.top, target.left
        if book.has_formula(sheet, row, column):
            warnings.append(f"--set replaced the formula in {sheet}!{cell_name(row, column)}.")
        shown = book.shown_as_percent(sheet, column, row, row)[0]
        formats = {0: "0.00%"} if assignment.percent and not shown else {}
        if target.name == _PERCENT_SETTING and not assignment.percent and isinstance(value, float):
            value, formats = value / 100, {} if shown else {0: "0.00%"}
        edits.append(SetCells(sheet, row, column, [[value]], formats))
    if problems:
        raise InputError(problems)
    if edits:
        apply_edits(structure, edits)
    return Changes(structure.package, edits, names, warnings)


def _locate(book: FileBook, target: str) -> Region | Name:
    """One cell, or a name that holds a constant. Raises LookupError."""
    title, rest = split_sheet(target)
    if title is None and "!" in target:
        title, _, rest = target.rpartition("!")
    found = _named(book, title, rest) or _addressed(book, title, rest) or _setting(book, target)
    if found is None:
        known = [*(r.name for r in book.regions()), *(s.header for s in SETTINGS.values())]
        hint = f" Did you mean {close}?" if (close := nearest(rest, known)) else ""
        raise LookupError(f"the workbook has no such name or setting.{hint}")
    if isinstance(found, Region):
        if (found.top, found.left) != (found.bottom, found.right):
            raise LookupError("this is more than one cell.")
        if found.sheet not in book.sheet_names():
            raise LookupError(f"{found.sheet} is a result sheet, which each run replaces.")
    return found


def _named(book: FileBook, title: str | None, word: str) -> Region | Name | None:
    tab = book.structure.worksheet(title)
    names = [name for name in book.structure.names() if name.name.casefold() == word.casefold()]
    names = [n for n in names if n.scope == (tab.index if tab else None)] or (
        [] if title else names
    )
    if len(names) > 1:
        raise LookupError(f"several sheets have this name. Give one, as Sheet!{word}.")
    regions = [r for r in book.regions() if r.name.casefold() == word.casefold()]
    if not names:
        return None if title else next((r for r in regions if isinstance(r, Region)), None)
    if BrokenName(names[0].name, names[0].refers_to) in regions:
        if "#REF!" in names[0].refers_to:
            raise LookupError("the cell of this name has been deleted (#REF!).")
        return names[0]
    on_sheet, cells = split_sheet(names[0].refers_to)
    direct = _addressed(book, on_sheet, cells) if on_sheet else None
    return direct or next((r for r in regions if isinstance(r, Region)), None)


def _addressed(book: FileBook, title: str | None, cells: str) -> Region | None:
    if (area := parse_area(cells)) is None:
        return None
    sheets = book.sheet_names()
    if title is None and len(sheets) != 1:
        raise LookupError(f"give the sheet too, as Sheet!{cells}.")
    if (tab := book.structure.worksheet(title or sheets[0])) is None:
        raise LookupError(f"there is no sheet {title}. The sheets are {', '.join(sheets)}.")
    return Region("", tab.title, area.top, area.left, area.bottom, area.right)


def _setting(book: FileBook, label: str) -> Region | None:
    for key, field in SETTINGS.items():
        if label_key(label) in (label_key(field.header), label_key(key)):
            column = setting_columns(book).get(key)
            if column is None:
                raise LookupError("the Settings table has no row for it. Add one.")
            place = column.strip.place(0)
            name = _PERCENT_SETTING if _PERCENT_SETTING in field.header else ""
            return Region(name, place.sheet, place.row, place.column, place.row, place.column)
    return None
