"""Finding tables by their names."""

from collections.abc import Iterable

from ucp_xl.cells.addresses import address
from ucp_xl.cells.book import Book, BrokenName, Region
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.words import label_key
from ucp_xl.inputs.declare import Table


def named_regions(book: Book, tables: Iterable[Table], log: Findings) -> dict[str, Region | None]:
    """By table. None where the name is there but unusable, which is an error."""
    wanted = {label_key(table.name): table.name for table in tables}
    found: dict[str, list[Region | BrokenName]] = {}
    for region in book.regions():
        if name := wanted.get(label_key(region.name.rpartition("!")[2])):
            found.setdefault(name, []).append(region)
    return {name: _chosen(name, rivals, log) for name, rivals in found.items()}


def _chosen(name: str, rivals: list[Region | BrokenName], log: Findings) -> Region | None:
    regions = [rival for rival in rivals if isinstance(rival, Region)]
    if not regions:
        refers_to = next(r.refers_to for r in rivals if isinstance(r, BrokenName))
        text = (
            f"The name {name} refers to {refers_to[:100]}; expected one block of cells. "
            "Correct or delete it in Formulas > Name Manager."
        )
        log.error(Place(), text)
        return None
    first = regions[0]
    for other in regions[1:]:
        if (other.sheet, other.top, other.left) != (first.sheet, first.top, first.left):
            text = (
                f"The name {name} is given to both {address(first)} and {address(other)}. "
                "Delete one in Formulas > Name Manager."
            )
            log.error(Place(other.sheet, other.top, other.left), text)
            return None
    return max(regions, key=lambda region: (region.bottom, region.right))
