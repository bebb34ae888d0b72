"""Follow a long chain of UCP_ calls without calculating the whole workbook for each link."""

from contextlib import suppress

from ucp_xl.cells.addresses import parse_area, split_sheet
from ucp_xl.hosts.file.formula_text import TOKEN
from ucp_xl.hosts.file.structure import Place, Structure
from ucp_xl.hosts.formulas.engine import Calculator, Engine
from ucp_xl.hosts.formulas.spelling import Spelling

# These treat a cell that holds a number just as they treat the number.
_OF_NUMBERS = {"ABS(", "AVERAGE(", "IF(", "INT(", "MAX(", "MIN(", "MOD(", "ROUND(", "SUM("}
_OPERATORS = set("+-*/^%<>=(), ")


class Chain:
    """Arithmetic on single cells, some of whose numbers the engine does not have yet."""

    def __init__(self, engine: Engine, structure: Structure) -> None:
        self._engine, self._structure, self._spelling = engine, structure, Spelling(structure)
        self._calculator = Calculator()
        self._known: dict[Place, float] = {}

    def note(self, place: Place, formula: str) -> None:
        if (number := self.number(formula, place)) is not None:
            self._known[place] = number

    def number(self, expression: str, place: Place) -> float | None:
        """None if it is more than such arithmetic, or if a cell has no number yet."""
        parts, sheet = [], ""
        for token in TOKEN.finditer(self._spelling.anywhere(expression, place)):
            text = token[0]
            if token["cells"] and (number := self._cell(sheet + text)) is not None:
                parts.append(f"({number!r})")
            elif text in _OPERATORS or text.upper() in _OF_NUMBERS or _is_figure(token["word"]):
                parts.append(text)
            elif not token["sheet"]:
                return None
            sheet = token["sheet"] or ""
        value = self._calculator.value("".join(parts)) if parts else None
        return value if isinstance(value, float) else None

    def _cell(self, reference: str) -> float | None:
        title, cell = split_sheet(reference)
        tab, area = self._structure.worksheet(title), parse_area(cell)
        if tab is None or area is None or ":" in cell:
            return None
        with suppress(KeyError):
            return self._known[Place(tab, area.top, area.left)]
        value = self._engine.value(tab.title, area.top, area.left)
        return value if isinstance(value, float) else None


def _is_figure(word: str | None) -> bool:
    return word is not None and word[0] in "0123456789."
