"""Finding tables by their names."""

from collections.abc import Iterable

from ucp_xl.cells.addresses import address
from ucp_xl.cells.book import Book, BrokenName, Region
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.words import label_key
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.fields import SOURCE_TABLES
from ucp_xl.inputs.tables.evidence import is_set_aside


def named_regions(book: Book, tables: Iterable[Table], log: Findings) -> dict[str, Region | None]:
    """By name. None where the name is there but unusable, which is an error."""
    wanted = {label_key(table.name): table.name for table in tables}
    found: dict[str, list[Region | BrokenName]] = {}
    for region in book.regions():
        given = region.name.rpartition("!")[2]
        if name := wanted.get(label_key(given)):
            found.setdefault(name, []).append(region)
        elif is_part(given) and label_key(table_of(given)) in wanted:
            found.setdefault(given, []).append(region)
    # A table comes before its further parts.
    names = sorted(found, key=is_part)
    return {name: _chosen(name, found[name], log) for name in names}


def is_part(name: str) -> bool:
    """Such as Generators_Hydro. Excel's own copies end in a number, and are not parts."""
    return table_of(name) != name and not is_set_aside(name)


def table_of(name: str) -> str:
    """The table of sources that a range name is a further part of; otherwise the name itself."""
    table, _, part = name.partition("_")
    known = (own for own in SOURCE_TABLES if own.lower() == table.lower() and part[:1].isalpha())
    return next(known, name)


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
