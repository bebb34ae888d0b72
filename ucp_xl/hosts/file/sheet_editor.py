"""Change some cells of a worksheet, and leave every other byte of it as it is."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from ucp_xl.cells.addresses import area_name, column_index, parse_area
from ucp_xl.cells.sheet import Area
from ucp_xl.hosts.file import limits, markup
from ucp_xl.hosts.file.cells import array_area, unescaped
from ucp_xl.hosts.file.formula_text import shifted
from ucp_xl.hosts.file.package import Package
from ucp_xl.hosts.file.sheet_text import CELL, whole_text

_ROW_OPENING = re.compile(r'<row r="([0-9]{1,7})"[^<>]*?(/?)>')
_ONE_CELL = re.compile(r'<c r="([A-Z]{1,3})[0-9]+"[^<>]*?(?:/>|>.*?</c>)', re.DOTALL)
_F = re.compile(r"(<f\b[^<>]*?)(?:/>|>([^<]*)</f>)")


@dataclass(frozen=True)
class FormulaCell:
    row: int
    column: int
    text: str
    """With a shared formula written out for this cell."""
    area: Area | None
    """What an array formula fills."""
    spills: bool
    """An array formula whose size follows its result."""

    def cells(self) -> list[tuple[int, int]]:
        area = self.area or Area(self.row, self.column, self.row, self.column)
        return list(product(range(area.top, area.bottom + 1), range(area.left, area.right + 1)))


def attribute(xml: str, name: str) -> str:
    """Of the first tag in `xml`."""
    found = re.search(rf"""\s{name}\s*=\s*["']([^"']*)""", xml.partition(">")[0])
    return found[1] if found else ""


def formula_element(cell: str) -> str:
    return found[0] if (found := _F.search(cell)) else ""


class SheetEditor:
    def __init__(self, package: Package, part: str) -> None:
        self._package, self._part = package, part
        self._text = whole_text(package, part)
        self._opened: dict[int, dict[int, str]] = {}
        self._written: list[tuple[int, int]] = []

    @cached_property
    def _rows(self) -> dict[int, str]:
        starts = list(_ROW_OPENING.finditer(data := self._text.data))
        ends = [*(match.start() for match in starts[1:]), len(data)]
        rows = {int(m[1]) - 1: data[m.start() : end] for m, end in zip(starts, ends, strict=False)}
        if len(rows) != data.count("<row "):
            raise limits.damaged(f"the rows of its part {self._part} are misnumbered")
        return rows

    def _cells(self, row: int) -> dict[int, str]:
        if row not in self._opened:
            found = _ONE_CELL.finditer(self._rows.get(row, ""))
            self._opened[row] = {column_index(match[1]): match[0] for match in found}
        return self._opened[row]

    def get(self, row: int, column: int) -> str:
        """The cell's XML; empty if it has none."""
        return self._cells(row).get(column, "")

    def put(self, row: int, column: int, xml: str) -> None:
        self._cells(row)[column] = xml
        self._written.append((row, column))

    def is_empty(self, row: int, column: int) -> bool:
        return not re.search("<(?:v>[^<]|is>|f)", self.get(row, column))

    def style(self, row: int, column: int) -> int:
        """A cell that is not there yet shows its row's style, or else its column's."""
        line = self._rows.get(row, "")
        if cell := self.get(row, column):
            style = attribute(cell, "s")
        elif attribute(line[:500], "customFormat") in ("1", "true"):
            style = attribute(line[:500], "s")
        else:
            style = next((s for low, high, s in self._columns if low <= column + 1 <= high), "")
        return int(style) if style.isdecimal() else 0

    @cached_property
    def _columns(self) -> list[tuple[int, int, str]]:
        tags = re.findall("<col [^<>]*>", self._text.head)
        spans = [[attribute(tag, name) for name in ("min", "max", "style")] for tag in tags]
        return [(int(a), int(b), s) for a, b, s in spans if a.isdecimal() and b.isdecimal()]

    @cached_property
    def formulas(self) -> dict[tuple[int, int], FormulaCell]:
        """As they were before any change."""
        return {(cell.row, cell.column): cell for cell in self._read_formulas()}

    def _read_formulas(self) -> Iterator[FormulaCell]:
        masters: dict[str, FormulaCell] = {}
        for match in CELL.finditer(self._text.data) if "<f" in self._text.data else ():
            if not (element := match[4]):
                continue
            row, column = int(match[2]) - 1, column_index(match[1])
            text = markup.decoded(unescaped(element.partition(">")[2].removesuffix("</f>")))
            group = attribute(element, "si") if 't="shared"' in element else None
            if not text and group in masters:
                master = masters[group]
                text = shifted(master.text, row - master.row, column - master.column)
            area = array_area(element)
            cell = FormulaCell(row, column, text, area, area is not None and " cm=" in match[3])
            if group is not None and " ref=" in element:
                masters[group] = cell
            yield cell

    def unshare(self, row: int, column: int) -> None:
        """Before this cell is overwritten: others may borrow their formula from it."""
        element = formula_element(self.get(row, column))
        area = parse_area(attribute(element, "ref"))
        if attribute(element, "t") != "shared" or area is None:
            return
        for (other_row, other_column), cell in self.formulas.items():
            if area.top <= other_row <= area.bottom:
                xml = self.get(other_row, other_column)
                if attribute(borrowed := formula_element(xml), "si") == attribute(element, "si"):
                    own = f"<f>{markup.escaped(markup.coded(cell.text))}</f>"
                    self.put(other_row, other_column, xml.replace(borrowed, own))

    def save(self) -> None:
        if not self._written:
            return
        for row in {row for row, _ in self._written}:
            opening = _ROW_OPENING.match(self._rows.get(row, ""))
            tag = (
                re.sub(' spans="[^"]*"|/?>$', "", opening[0]) if opening else f'<row r="{row + 1}"'
            )
            cells = "".join(xml for _, xml in sorted(self._opened[row].items()))
            self._rows[row] = f"{tag}>{cells}</row>"
        self._text.data = "".join(xml for _, xml in sorted(self._rows.items()))
        self._text.head = re.sub('(?<=<dimension ref=")[^"]*', self._widened, self._text.head)
        self._package.write(self._part, self._text.pieces())
        self._written.clear()

    def _widened(self, dimension: re.Match[str]) -> str:
        old = parse_area(dimension[0]) or Area(0, 0, 0, 0)
        rows, columns = zip(
            (old.top, old.left), (old.bottom, old.right), *self._written, strict=True
        )
        return area_name(Area(min(rows), min(columns), max(rows), max(columns)))
