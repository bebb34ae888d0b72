"""The values that the engine has found for formulas."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import groupby

from ucp_xl.cells.addresses import cell_name
from ucp_xl.cells.book import Cell, Rows
from ucp_xl.cells.sheet import Area
from ucp_xl.hosts.file.sheet_editor import FormulaCell
from ucp_xl.hosts.file.structure import Place
from ucp_xl.hosts.formulas.engine import Engine, Unavailable
from ucp_xl.hosts.formulas.probes import Probes


def cell_values(engine: Engine, places: list[Place]) -> Iterator[tuple[Place, Cell | Unavailable]]:
    """A run of cells down a column is one call to the engine."""
    columns = defaultdict(list)
    for place in places:
        columns[place.tab.title, place.column].append(place)
    for (title, column), members in columns.items():
        for _, pairs in groupby(enumerate(members), lambda pair: pair[1].row - pair[0]):
            run = [place for _, place in pairs]
            rows = engine.values(title, Area(run[0].row, column, run[-1].row, column))
            yield from zip(run, (row[0] for row in rows), strict=True)


def array_values(
    engine: Engine, probes: Probes, formulas: Mapping[Place, FormulaCell]
) -> dict[Place, Rows]:
    sizes = {
        place: f'ROWS({spill})&" "&COLUMNS({spill})'
        for place in formulas
        if formulas[place].spills
        for spill in [f"_xlfn.ANCHORARRAY({cell_name(place.row, place.column)})"]
    }
    while True:
        found = {place: probes.rows(size, place) for place, size in sizes.items()}
        if not probes.wants_calculation:
            break
        probes.calculate()
    arrays: dict[Place, Rows] = {}
    for place in formulas:
        probed = found.get(place, Unavailable(""))
        size = None if isinstance(probed, Unavailable) else probed[0][0]
        height, width = map(int, size.split()) if isinstance(size, str) else (1, 1)
        area = Area(place.row, place.column, place.row + height - 1, place.column + width - 1)
        rows = engine.values(
            place.tab.title, area if place in sizes else formulas[place].area or area
        )
        arrays[place] = [[None if isinstance(v, Unavailable) else v for v in r] for r in rows]
    return arrays
