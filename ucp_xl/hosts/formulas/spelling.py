"""Other ways to write a formula, for forms that the engine misreads or refuses."""

import re
from functools import partial

from ucp_xl.cells.addresses import absolute, quoted, split_sheet
from ucp_xl.cells.sheet import Area
from ucp_xl.hosts.file.formula_text import COLUMN_HEADER, TOKEN, rewritten, shifted
from ucp_xl.hosts.file.regions import excel_tables
from ucp_xl.hosts.file.structure import Place, Structure

_MAY_NEED_RESPELLING = re.compile(r"\[|![^$]")
_ONE_COLUMN = re.compile(rf"([^\[]*)\[(?![#@])({COLUMN_HEADER})\]")
_OF_ITS_OWN_CELL = ("ROW(", "COLUMN(", "SHEET(", "_XLFN.SHEET(")


class Spelling:
    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._names = {(n.name.casefold(), n.scope): n.refers_to for n in structure.names()}
        self._tables = {table.region.name.casefold(): table for table in excel_tables(structure)}
        self._awkward = {name for (name, _), text in self._names.items() if _is_awkward(text)}

    def definition(self, name: str, place: Place, scope: int | None = None) -> str | None:
        """A name's relative references are saved as seen from A1."""
        scope = place.tab.index if scope is None else scope
        text = self._names.get((name.casefold(), scope)) or self._names.get((name.casefold(), None))
        return text and shifted(text, place.row, place.column)

    def in_place(self, formula: str, place: Place) -> str:
        if any(name in formula.casefold() for name in self._awkward):
            formula = self._with_awkward_names_spelt_out(formula, place)
        if any(name in formula.casefold() for name in self._tables):
            formula = self._with_whole_tables(formula, place)
        if not _MAY_NEED_RESPELLING.search(formula):
            return formula
        for table in self._tables.values():
            region = table.region
            # The engine takes a bare [MW] for one cell. The totals row is one below the region.
            if (
                table.tab == place.tab
                and region.top <= place.row <= region.bottom + 1
                and region.left <= place.column <= region.right
            ):
                formula = rewritten(formula, "table", partial(_in_table, region.name))
        parts: list[str] = []
        for token in TOKEN.finditer(rewritten(formula, "table", _bracketed)):
            parts.append(token[0])
            # It knows neither Sheet!Name nor [0]!Name.
            if token["word"] and len(parts) > 1 and parts[-2].endswith("!"):
                tab = self._structure.worksheet(split_sheet(parts[-2] + "A1")[0])
                if (tab or parts[-2] == "[0]!") and (
                    text := self.definition(token[0], place, tab.index if tab else -1)
                ):
                    parts[-2:] = [f"({text})"]
        return "".join(parts)

    def anywhere(self, expression: str, place: Place) -> str:
        """So that it means on any sheet what it means at `place`."""
        parts, on_a_sheet = [], False
        for token in TOKEN.finditer(expression):
            text = token[0]
            if token["cells"] and not on_a_sheet:
                text = f"{quoted(place.tab.title)}!{text}"
            elif token["word"] and not on_a_sheet and (named := self.definition(text, place)):
                text = f"({named})"
            elif token["table"] and "#this row" in text.casefold():
                text = self._in_this_row(text, place)
            elif text.upper() in _OF_ITS_OWN_CELL and re.match(r" *\)", expression[token.end() :]):
                here = Area(place.row, place.column, place.row, place.column)
                text += absolute(place.tab.title, here)
            parts.append(text)
            on_a_sheet = bool(token["sheet"])
        return _with_indirect_on(place.tab.title, "".join(parts))

    def _with_awkward_names_spelt_out(self, formula: str, place: Place) -> str:
        parts, on_a_sheet = [], False
        for token in TOKEN.finditer(formula):
            is_name = token["word"] and not on_a_sheet
            text = self.definition(token[0], place) if is_name else None
            parts.append(f"({text})" if text and _is_awkward(text) else token[0])
            on_a_sheet = bool(token["sheet"])
        return "".join(parts)

    def _with_whole_tables(self, formula: str, place: Place) -> str:
        """The engine does not know a Table by its name alone."""

        def data_of(word: str) -> str:
            is_table = word.casefold() in self._tables and not self.definition(word, place)
            return f"{word}[#Data]" if is_table else word

        return rewritten(formula, "word", data_of)

    def _in_this_row(self, reference: str, place: Place) -> str:
        table = self._tables.get(reference.partition("[")[0].casefold())
        if table is None or place.row < table.region.top + table.has_header:
            return "#VALUE!"
        whole = re.sub("#this row", "#All", reference, flags=re.IGNORECASE)
        return f"INDEX({whole},{place.row - table.region.top + 1},0)"


def _is_awkward(definition: str) -> bool:
    """The engine cannot index a name that holds a list, such as {3.25,4.1}."""
    return definition.startswith("{") or rewritten(definition, "table", _bracketed) != definition


def _bracketed(reference: str) -> str:
    """The engine reads a header such as Price (Rs/kWh) only inside a second pair of brackets."""
    column = _ONE_COLUMN.fullmatch(reference)
    if column and re.search(r"[^\w ()]", column[2]):
        return f"{column[1]}[[{column[2]}]]"
    return reference


def _in_table(name: str, reference: str) -> str:
    return name + reference if reference.startswith("[") else reference


def _with_indirect_on(title: str, expression: str) -> str:
    """INDIRECT looks for an address with no sheet on the sheet of its formula."""
    if "INDIRECT(" not in expression.upper():
        return expression
    prefix = '"' + quoted(title).replace('"', '""') + '!"'
    parts: list[str] = []
    starts: list[int | None] = []
    for token in TOKEN.finditer(expression):
        if token["other"] in (",", ")", "}") and starts:
            if (start := starts[-1]) is not None:
                given, starts[-1] = "".join(parts[start:]), None
                local = f"{prefix}&({given})"
                parts[start:] = [f"IF(ISREF(INDIRECT({local})),{local},{given})"]
            if token[0] != ",":
                starts.pop()
        parts.append(token[0])
        if token["call"] or token["other"] in ("(", "{"):
            starts.append(len(parts) if token[0].upper() == "INDIRECT(" else None)
    return "".join(parts)
