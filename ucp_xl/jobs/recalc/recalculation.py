"""Change a workbook's cells, evaluate its formulas, solve, and evaluate those on the results."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path

from ucp_xl.cells.book import ErrorCell
from ucp_xl.cells.sheet import Sheet
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.disk import Saved
from ucp_xl.hosts.file.graft import graft
from ucp_xl.hosts.file.package import Package
from ucp_xl.hosts.file.save import save_package
from ucp_xl.hosts.file.structure import Place, Structure
from ucp_xl.hosts.formulas.dependencies import Dependencies
from ucp_xl.hosts.formulas.inventory import Inventory
from ucp_xl.hosts.formulas.proof import distrusted
from ucp_xl.hosts.formulas.saved_values import recalculated
from ucp_xl.hosts.formulas.warnings import cell_list, failure_warnings
from ucp_xl.jobs.recalc import Recalc
from ucp_xl.jobs.recalc.assignments import Changes, assigned, parse_assignments

_IF_OUT_OF_DATE = (
    "If the saved values are out of date, as after a script has changed cells, "
    "save the workbook in Excel or add --ignore-saved."
)


class Recalculation:
    """Making one brings `book` up to date in memory; `save` finishes the work."""

    def __init__(self, book: FileBook, recalc: Recalc) -> None:
        self._book, self._now = book, datetime.now()
        with book.refusing():
            changes = assigned(book, parse_assignments(recalc.assignments))
            self._warnings, self._distrusted = changes.warnings, {}
            if not recalc.ignore_saved:
                unchanged = Inventory(book.structure.package)
                self._distrusted = distrusted(unchanged, book.functions, self._now)
            package, self._failures = self._recalculated(changes.package)
            book.load(package.copy(), evaluated=True)
            if self._failures and recalc.assignments:
                self._withhold_out_of_date(Inventory(package), changes)
        book.warnings.clear()

    def save(self, sheets: Sequence[Sheet], out: Path | None) -> Saved:
        with self._book.refusing():
            package, failures = self._book.structure.package.copy(), self._failures
            replaced = graft(Structure(package, changing=True), sheets)
            if Inventory(package).results_used:
                package, failures = self._recalculated(package)
            warnings = [*self._warnings, *replaced, *failure_warnings(failures)]
            if self._distrusted.keys() & failures.keys():
                warnings.append(_IF_OUT_OF_DATE)
            return save_package(self._book, package, out, warnings)

    def _recalculated(self, package: Package) -> tuple[Package, Mapping[Place, str]]:
        return recalculated(package, self._book.functions, self._now, self._distrusted)

    def _withhold_out_of_date(self, inventory: Inventory, changes: Changes) -> None:
        """The reader then refuses such a cell if it is an input, and only then."""
        dependencies = Dependencies(inventory)
        reached = dependencies.reached_by(changes.edits, changes.names)
        stuck = {place: place for place in self._failures if place in reached}
        out_of_date = dependencies.following(stuck) | stuck
        for place, origin in out_of_date.items():
            error = ErrorCell(
                f"out of date after --set, as {cell_list([origin])} cannot be evaluated "
                f"({self._failures[origin]})"
            )
            for row, column in inventory.formulas[place].cells():
                self._book.read_as(place.tab.title, row, column, error)
        if out_of_date:
            self._warnings.append(
                f"--set should change {cell_list(out_of_date)}, but a formula on the way cannot "
                "be evaluated. The saved values there are out of date until Excel recalculates."
            )
