"""Change a workbook's cells, evaluate its formulas, solve, and evaluate those on the results."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from ucp_xl.cells.sheet import Sheet
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.graft import graft
from ucp_xl.hosts.file.save import Saved, save_package
from ucp_xl.hosts.file.structure import Structure
from ucp_xl.hosts.formulas.inventory import Inventory
from ucp_xl.hosts.formulas.saved_values import recalculated
from ucp_xl.jobs.recalc.assignments import assigned, parse_assignments


class Recalculation:
    """Making one brings `book` up to date in memory; `save` finishes the work."""

    def __init__(self, book: FileBook, assignments: Sequence[str]) -> None:
        self._book, self._now = book, datetime.now()
        with book.refusing():
            package, self._warnings = assigned(book, parse_assignments(assignments))
            package, self._unevaluated = recalculated(package, self._book.functions, self._now)
            book.load(package.copy(), evaluated=True)
        book.warnings.clear()

    def save(self, sheets: Sequence[Sheet], out: Path | None) -> Saved:
        with self._book.refusing():
            package, unevaluated = self._book.structure.package.copy(), self._unevaluated
            replaced = graft(Structure(package, changing=True), sheets)
            if Inventory(package).results_used:
                package, unevaluated = recalculated(package, self._book.functions, self._now)
            return save_package(
                self._book, package, out, [*self._warnings, *replaced, *unevaluated]
            )
