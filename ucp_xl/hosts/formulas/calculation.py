"""Work out every formula on a user's sheets. Where one cannot be, its saved value stands in."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from itertools import groupby

from ucp_xl.cells.addresses import cell_name
from ucp_xl.cells.book import Cell, ErrorCell, FindFunction, Rows
from ucp_xl.cells.sheet import Area
from ucp_xl.hosts.file.cell_xml import ERRORS
from ucp_xl.hosts.file.cells import NO_VALUE, CellReader
from ucp_xl.hosts.file.grid import Grid
from ucp_xl.hosts.file.structure import Place, Structure, Tab
from ucp_xl.hosts.formulas import text_dates
from ucp_xl.hosts.formulas.calls import Call, answered, innermost_calls
from ucp_xl.hosts.formulas.engine import Engine, EngineError, Unavailable
from ucp_xl.hosts.formulas.inventory import Inventory
from ucp_xl.hosts.formulas.probes import Probes
from ucp_xl.hosts.formulas.spelling import Spelling

_NO_SUCH_FUNCTION = "NOT_EVALUATED()"


@dataclass
class Calculated:
    values: dict[Place, Rows] = field(default_factory=dict)
    """One cell for each formula, or all that an array formula fills."""
    failures: dict[Place, str] = field(default_factory=dict)
    """Why each of the other formulas was not evaluated."""


def calculate(
    inventory: Inventory, functions: FindFunction, now: datetime, only: Tab | None = None
) -> Calculated:
    """With `only`, no more is done than that sheet needs, and only its formulas are returned."""
    wanted = [place for place in inventory.formulas if only in (None, place.tab)]
    if not wanted:
        return Calculated()
    try:
        refused: set[Place] = set()
        while True:
            calculation = _Calculation(inventory, functions, now, refused)
            calculated = calculation.run(wanted)
            # Afresh, since calls may have been answered from a date that was misread.
            if not (more := calculation.misread_dates()):
                return calculated
            refused |= more
    except EngineError as error:
        return Calculated(failures=dict.fromkeys(wanted, f"the formula engine stopped ({error})"))


class _Calculation:
    def __init__(
        self, inventory: Inventory, functions: FindFunction, now: datetime, refused: set[Place]
    ) -> None:
        self._functions = functions
        self._structure: Structure = inventory.structure
        self._formulas = inventory.formulas
        self._engine = Engine(inventory.engine_content(), self._structure.date1904, now)
        self._probes = Probes(self._engine, self._structure)
        self._calling: dict[Place, str] = {}
        self._unanswerable: dict[Place, Unavailable] = {}
        self._failures: dict[Place, str] = {}
        self._saved: dict[Tab, Grid] = {}
        spelling = Spelling(self._structure)
        self._texts: dict[Place, str] = {}
        self._given: dict[Place, Cell] = {}
        for place, formula in self._formulas.items():
            text = self._texts[place] = spelling.in_place(formula.text, place)
            if place in refused:
                self._failures[place] = text_dates.REASON
                self._set_formula(place, _NO_SUCH_FUNCTION)
                self._restore(place)
            elif innermost_calls(text):
                self._calling[place] = text
            elif formula.spills or text != formula.text:
                self._set_formula(place, text)

    def run(self, wanted: list[Place]) -> Calculated:
        open_ = dict.fromkeys(self._formulas, Unavailable(""))
        while True:
            self._probes.calculate()
            read = dict(self._read(list(open_)))
            open_ = {p: v for p, v in read.items() if isinstance(v, Unavailable)}
            self._given |= {p: v for p, v in read.items() if not isinstance(v, Unavailable)}
            if not any(place in open_ for place in wanted):
                break
            if not (self._answer_calls() or self._fall_back(open_)):
                break
        failures = {place: why.reason for place, why in open_.items()} | self._failures
        done = [place for place in wanted if place not in failures]
        values: dict[Place, Rows] = {
            p: [[v]] for p, v in self._read(done) if not isinstance(v, Unavailable)
        }
        values |= self._arrays([place for place in done if self._formulas[place].area])
        return Calculated(values, {p: failures[p] for p in wanted if p in failures})

    def misread_dates(self) -> set[Place]:
        """Which of the formulas that `run` evaluated cannot be trusted."""
        texts = {place: self._texts[place] for place in self._given if place not in self._failures}
        return text_dates.misread(texts, self._given.values(), self._structure, self._probes)

    def _read(self, places: list[Place]) -> Iterator[tuple[Place, Cell | Unavailable]]:
        """A run of cells down a column is one call to the engine."""
        columns = defaultdict(list)
        for place in places:
            columns[place.tab.title, place.column].append(place)
        for (title, column), members in columns.items():
            for _, pairs in groupby(enumerate(members), lambda pair: pair[1].row - pair[0]):
                run = [place for _, place in pairs]
                rows = self._engine.values(title, Area(run[0].row, column, run[-1].row, column))
                yield from zip(run, (row[0] for row in rows), strict=True)

    def _answer_calls(self) -> bool:
        progress = False
        for place, text in list(self._calling.items()):
            for call in reversed(innermost_calls(text)):
                answer = self._answer(call, place)
                if not isinstance(answer, Unavailable):
                    text = answered(text, call, answer)
                elif not answer.waiting:
                    self._unanswerable[place] = answer
            if text != self._calling[place]:
                progress, self._calling[place] = True, text
                if not innermost_calls(text):
                    self._set_formula(place, self._calling.pop(place))
        return progress or self._probes.wants_calculation

    def _answer(self, call: Call, place: Place) -> Cell | Rows | Unavailable:
        if (function := self._functions(call.name)) is None:
            return Unavailable(f"the function {call.name} is not available")
        given = [self._probes.rows(argument, place) for argument in call.arguments]
        if missing := [rows for rows in given if isinstance(rows, Unavailable)]:
            return min(missing, key=lambda why: why.waiting)
        return function([r for r in given if not isinstance(r, Unavailable)])

    def _set_formula(self, place: Place, text: str) -> None:
        formula = self._formulas[place]
        for row, column in formula.cells():
            self._engine.set_value(place.tab.title, row, column, None)
        if formula.spills or not formula.area:
            self._engine.set_formula(
                place.tab.title, place.row, place.column, text, spills=formula.spills
            )
            return
        # An array of fixed size repeats a lone row or column, and is #N/A beyond its result.
        height, width = formula.area.bottom - place.row + 1, formula.area.right - place.column + 1
        fitted = f"_xlfn.TAKE(IF(_xlfn.SEQUENCE({height},{width}),{text}),{height},{width})"
        self._engine.set_formula(place.tab.title, place.row, place.column, fitted, spills=True)

    def _fall_back(self, open_: dict[Place, Unavailable]) -> bool:
        """Saved values for the formulas at fault, so that those after them can be evaluated."""
        stuck = {p: why for p, why in open_.items() if not why.waiting and p not in self._calling}
        stuck = {
            p: why for p, why in (stuck | self._unanswerable).items() if p not in self._failures
        }
        # What is left waits for itself, or for a formula with no saved value.
        waiting = Unavailable("an argument is circular or has no value")
        stuck = stuck or dict.fromkeys(self._calling, waiting)
        for place, why in stuck.items():
            self._calling.pop(place, None)
            self._failures[place] = why.reason
            self._restore(place)
        return bool(stuck)

    def _restore(self, place: Place) -> None:
        if place.tab not in self._saved:
            self._saved[place.tab] = CellReader(self._structure).grid(place.tab)
        saved = self._saved[place.tab]
        if saved.get(place.row, place.column) == NO_VALUE:
            return
        for row, column in self._formulas[place].cells():
            value = saved.get(row, column)
            if isinstance(value, ErrorCell) and value.text not in ERRORS:
                value = ErrorCell("#VALUE!")
            self._engine.set_value(place.tab.title, row, column, "" if value is None else value)

    def _arrays(self, places: list[Place]) -> dict[Place, Rows]:
        sizes = {
            place: f'ROWS({spill})&" "&COLUMNS({spill})'
            for place in places
            if self._formulas[place].spills
            for spill in [f"_xlfn.ANCHORARRAY({cell_name(place.row, place.column)})"]
        }
        while True:
            found = {place: self._probes.rows(size, place) for place, size in sizes.items()}
            if not self._probes.wants_calculation:
                break
            self._probes.calculate()
        arrays: dict[Place, Rows] = {}
        for place in places:
            probed = found.get(place, Unavailable(""))
            size = None if isinstance(probed, Unavailable) else probed[0][0]
            height, width = map(int, size.split()) if isinstance(size, str) else (1, 1)
            area = Area(place.row, place.column, place.row + height - 1, place.column + width - 1)
            rows = self._engine.values(
                place.tab.title, area if place in sizes else self._formulas[place].area or area
            )
            arrays[place] = [[None if isinstance(v, Unavailable) else v for v in r] for r in rows]
        return arrays
