"""Which workbooks a command reads, and where it writes."""

import glob
import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ucp_xl.cells.errors import refusal
from ucp_xl.hosts.file.targets import check_name


def expand_books(words: Sequence[str]) -> list[Path]:
    """Windows shells leave `*.xlsx` and `~` to the program."""
    books: list[Path] = []
    for word in words:
        path = Path(word).expanduser()
        is_pattern = any(mark in word for mark in "*?") and not os.path.lexists(path)
        pattern = str(path).replace("[", "[[]")
        matches = sorted(glob.glob(pattern)) if is_pattern else []  # noqa: PTH207
        books += [Path(match) for match in matches] or [path]
    # A pattern also matches the lock file that Excel keeps beside an open workbook.
    return [book for book in books if not book.name.startswith("~$")] or books


def pair_with_outputs(books: Sequence[Path], out: str | None) -> list[tuple[Path, Path | None]]:
    """Checked before solving, so that a slip in --out does not cost a long search."""
    if out is None:
        return [(book, None) for book in books]
    target = Path(out).expanduser()
    check_name(target)
    if not target.parent.is_dir():
        raise refusal("There is no such folder.", target.parent)
    if len(books) == 1 and not (target.is_dir() or out.endswith(("/", os.sep))):
        return [(books[0], target)]
    if not target.is_dir() and (target.exists() or target.suffix.lower() in (".xlsx", ".xlsm")):
        raise refusal("This is a file's name, and --out must be a folder here.", target)
    name, uses = Counter(book.name.casefold() for book in books).most_common(1)[0]
    if uses > 1:
        raise refusal(f"{uses} workbooks are called {name}, and one folder holds only one.")
    target.mkdir(exist_ok=True)
    return [(book, target / book.name) for book in books]
