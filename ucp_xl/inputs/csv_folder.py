"""A folder of `<Name>.csv` files as tables."""

import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from ucp_xl.cells.book import Rows
from ucp_xl.cells.csv_cells import decimal_marks, typed_rows
from ucp_xl.cells.csv_text import read_csv_text
from ucp_xl.cells.errors import InputError, Problem, refusal
from ucp_xl.cells.findings import Place
from ucp_xl.cells.words import label_key, listed
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.declared.adequacy import MAINTENANCE
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.identify import identify_table, lists_shares
from ucp_xl.inputs.tables.evidence import is_called, is_set_aside
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.locate import is_part, table_of
from ucp_xl.inputs.tables.orientation import TITLE_ROWS, header_score

_SPLIT_NUMBER = re.compile(r"\d+,\d+(\.\d+)?")


def read_csv_folder(folder: Path) -> dict[str, Rows]:
    """By table name; a file that is not an input table keeps its own. Raises InputError."""
    problems: list[Problem] = []
    texts = {}
    for name, path in _files(folder, problems).items():
        try:
            texts[name] = (path, *read_csv_text(path))
        except InputError as error:
            problems += error.problems
            continue
        if name in ("Generators", "Demand") and not texts[name][1]:
            problems.append(Problem("The file is empty; expected a header and rows.", path.name))
    marks = {name: decimal_marks(rows) for name, (_, rows, _) in texts.items()}
    tables: dict[str, Rows] = {}
    for name, (path, rows, separator) in texts.items():
        # A file with no telling number of its own follows its fellows.
        alike = [marks[other] for other in texts if texts[other][2] == separator]
        top, words = _header(rows, TABLES.get(table_of(name)))
        try:
            _check_width(rows, top, path)
            known = marks[name] or set().union(*alike)
            named = [top] if top is not None and TABLES[table_of(name)].per_source else []
            tables[name] = typed_rows(rows, separator, path.name, known, words, named)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return {name: rows for name, rows in tables.items() if rows or name in TABLES}


def _files(folder: Path, problems: list[Problem]) -> dict[str, Path]:
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise refusal(f"The folder cannot be read: {error.strerror}.", folder.name) from None
    paths = [
        p for p in paths if p.suffix.lower() in (".csv", ".tsv", ".txt") and p.name[0] not in ".~"
    ]
    files, free = {}, [path for path in paths if not _lists_overhauls(path)]
    for name, table in TABLES.items():
        found = [path for path in free if is_called(_stem(path), table, aliases=False)]
        found = found or [path for path in free if _has_alias(path, table)]
        found = found or [path for path in free if _mentions(path, table)]
        if len(found) > 1:
            both = listed(path.name for path in found)
            problems.append(Problem(f"{both} are each {name}. Keep one.", folder.name))
        if found:
            files[name] = found[0]
    if not files and not any(is_part(path.stem) for path in paths):
        raise refusal("The folder has no Generators.csv, Contracts.csv or Demand.csv.", folder.name)
    others = [p for p in paths if p not in files.values() and p.suffix.lower() == ".csv"]
    return {path.stem: path for path in others if path.stem not in TABLES} | files


def _lists_overhauls(path: Path) -> bool:
    """Maintenance is also a name for Outages, whose rows have a From."""
    if not is_called(_stem(path), MAINTENANCE, aliases=False):
        return False
    fields = (MAINTENANCE.field("days"), TABLES["Outages"].field("from"))
    cells = (cell for row in _first_rows(path)[: TITLE_ROWS + 1] for cell in row)
    return {match.field.key for cell in cells for match in matches(cell, fields)} == {"days"}


def _has_alias(path: Path, table: Table) -> bool:
    if not is_called(_stem(path), table):
        return False
    return table.name != "Contracts" or not lists_shares(_first_rows(path))


def _first_rows(path: Path) -> Rows:
    """Empty for a file that cannot be read, which is reported when its turn comes."""
    try:
        return read_csv_text(path)[0][:100]
    except InputError:
        return []


def _mentions(path: Path, table: Table) -> bool:
    """Such as `July outages (2).csv`, if its headers agree."""
    mentioned = label_key(table.name).removesuffix("s") in label_key(path.stem)
    if not mentioned or is_part(path.stem) or is_set_aside(path.stem):
        return False
    return identify_table(_first_rows(path)) == table.name


def _stem(path: Path) -> str:
    return path.stem.removesuffix(".csv")


def _header(rows: Sequence[Sequence[str]], table: Table | None) -> tuple[int | None, set[int]]:
    """The header's row, and the columns that hold names and so stay text."""
    if table is None:
        return None, set()
    scores = [header_score(row, table) for row in rows[:TITLE_ROWS]]
    if max(scores, default=0) < (1 if table.per_source else 2):
        return None, set()
    top = scores.index(max(scores))
    words = [
        field for field in table.fields if field.kind in ("name", "text") and field.key != "value"
    ]
    return top, {column for column, cell in enumerate(rows[top]) if matches(cell, words)}


def _check_width(rows: Sequence[Sequence[str]], top: int | None, path: Path) -> None:
    """An unquoted comma in a number or a name would shift the rest of its row."""
    if top is None:
        return
    width = len(rows[top])
    usual = min((len(row) for row in rows[top + 1 :] if len(row) >= width), default=width)
    for row in range(top + 1, len(rows)):
        cells = rows[row]
        if len(cells) <= width:
            continue
        split = any(_SPLIT_NUMBER.fullmatch(f"{a},{b}") for a, b in pairwise(cells))
        if any(cell.strip() for cell in cells[width:]) or (split and len(cells) > usual):
            text = (
                f"This row has {len(rows[row])} cells, but the header has {width}. Put quotation "
                "marks round any number or name that has a comma."
            )
            raise InputError([Place(path.name, row, width).problem(text)])
