"""Work out every formula on a user's sheets. Where one cannot be, its saved value stands in."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from itertools import count

from ucp_xl.cells.book import Cell, FindFunction, Rows
from ucp_xl.hosts.file.structure import Place, Structure, Tab
from ucp_xl.hosts.formulas import text_dates
from ucp_xl.hosts.formulas.calls import Call, answered, array_constant, innermost_calls
from ucp_xl.hosts.formulas.chains import Chain
from ucp_xl.hosts.formulas.engine import Engine, EngineError, Unavailable
from ucp_xl.hosts.formulas.inventory import Inventory
from ucp_xl.hosts.formulas.probes import Probes
from ucp_xl.hosts.formulas.read_back import array_values, cell_values
from ucp_xl.hosts.formulas.spelling import Spelling

_NO_SUCH_FUNCTION = "NOT_EVALUATED()"
_ROUNDS_BEFORE_CHAIN = 4


@dataclass
class Calculated:
    values: dict[Place, Rows] = field(default_factory=dict)
    """One cell for each formula, or all that an array formula fills."""
    failures: dict[Place, str] = field(default_factory=dict)
    """Why each of the other formulas was not evaluated."""


def calculate(
    inventory: Inventory,
    functions: FindFunction,
    now: datetime,
    *,
    refused: Mapping[Place, str],
    only: Tab | None = None,
) -> Calculated:
    """The formulas in `refused` keep their saved values, each for the reason given.

    With `only`, no more is done than that sheet needs, and only its formulas are returned.
    """
    wanted = [place for place in inventory.formulas if only in (None, place.tab)]
    if not wanted:
        return Calculated()
    try:
        while True:
            calculation = _Calculation(inventory, functions, now, refused)
            calculated = calculation.run(wanted)
            # Afresh, since calls may have been answered from a date that was misread.
            if not (more := calculation.misread_dates()):
                return calculated
            refused = {**refused, **dict.fromkeys(more, text_dates.REASON)}
    except EngineError as error:
        return Calculated(failures=dict.fromkeys(wanted, f"the formula engine stopped ({error})"))


class _Calculation:
    def __init__(
        self,
        inventory: Inventory,
        functions: FindFunction,
        now: datetime,
        refused: Mapping[Place, str],
    ) -> None:
        self._functions, self._inventory = functions, inventory
        self._structure: Structure = inventory.structure
        self._formulas = inventory.formulas
        self._engine = Engine(inventory.engine_content(), self._structure.date1904, now)
        self._probes = Probes(self._engine, self._structure)
        self._calling: dict[Place, str] = {}
        self._unanswerable: dict[Place, Unavailable] = {}
        self._failures: dict[Place, str] = {}
        self._answered: dict[Place, str] = {}
        self._chain: Chain | None = None
        spelling = Spelling(self._structure)
        self._texts: dict[Place, str] = {}
        self._given: dict[Place, Cell] = {}
        for place, formula in self._formulas.items():
            if place in refused:
                self._failures[place] = refused[place]
                if inventory.saved(place) is None:
                    self._set_formula(place, _NO_SUCH_FUNCTION)
                self._restore(place)
                continue
            text = self._texts[place] = spelling.in_place(formula.text, place)
            if innermost_calls(text):
                self._calling[place] = text
            elif formula.spills or text != formula.text:
                self._set_formula(place, text)

    def run(self, wanted: list[Place]) -> Calculated:
        open_ = dict.fromkeys(self._formulas, Unavailable(""))
        for rounds in count():
            if rounds == _ROUNDS_BEFORE_CHAIN:
                self._chain = Chain(self._engine, self._structure)
            self._probes.calculate()
            read = dict(cell_values(self._engine, list(open_)))
            open_ = {p: v for p, v in read.items() if isinstance(v, Unavailable)}
            self._given |= {p: v for p, v in read.items() if not isinstance(v, Unavailable)}
            if not any(place in open_ for place in wanted):
                break
            order = [place for place in self._formulas if place in open_ or place in self._calling]
            if rounds % 2:  # A chain may run up a sheet as well as down it.
                order.sort(key=lambda place: -place.row)
            if not (self._answer_calls(order) or self._fall_back(open_)):
                break
        failures = {place: why.reason for place, why in open_.items()} | self._failures
        done = [place for place in wanted if place not in failures]
        values: dict[Place, Rows] = {
            p: [[v]] for p, v in cell_values(self._engine, done) if not isinstance(v, Unavailable)
        }
        arrays = {place: self._formulas[place] for place in done if self._formulas[place].area}
        values |= array_values(self._engine, self._probes, arrays)
        return Calculated(values, {p: failures[p] for p in wanted if p in failures})

    def misread_dates(self) -> set[Place]:
        """Which of the formulas that `run` evaluated cannot be trusted."""
        texts = {place: self._texts[place] for place in self._given if place not in self._failures}
        return text_dates.misread(texts, self._given.values(), self._structure, self._probes)

    def _answer_calls(self, open_: Iterable[Place]) -> bool:
        progress = False
        for place in open_:
            if place in self._calling:
                progress |= self._answer_calls_of(place)
            is_plain = place not in self._calling and not self._formulas[place].area
            if self._chain and is_plain and place not in self._failures:
                self._chain.note(place, self._answered.get(place, self._texts[place]))
        return progress or self._probes.wants_calculation

    def _answer_calls_of(self, place: Place) -> bool:
        text = self._calling[place]
        for call in reversed(innermost_calls(text)):
            answer = self._answer(call, place)
            if not isinstance(answer, Unavailable):
                text = answered(text, call, answer)
            elif not answer.waiting:
                self._unanswerable[place] = answer
        if text == self._calling[place]:
            return False
        self._calling[place] = text
        if not innermost_calls(text):
            self._answered[place] = self._calling.pop(place)
            self._set_formula(place, text)
        elif self._chain:
            self._answer_calls_of(place)
        return True

    def _answer(self, call: Call, place: Place) -> Cell | Rows | Unavailable:
        if (function := self._functions(call.name)) is None:
            return Unavailable(f"the function {call.name} is not available")
        given = [self._argument(argument, place) for argument in call.arguments]
        if missing := [rows for rows in given if isinstance(rows, Unavailable)]:
            return min(missing, key=lambda why: why.waiting)
        return function([r for r in given if not isinstance(r, Unavailable)])

    def _argument(self, expression: str, place: Place) -> Rows | Unavailable:
        number = self._chain.number(expression, place) if self._chain else None
        return self._probes.rows(expression, place) if number is None else [[number]]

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
        height, width = formula.area.height, formula.area.width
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
        saved = self._inventory.saved(place)
        if saved is None:
            return
        if self._formulas[place].spills:
            # It has to spill still, for a reference such as C1# to find it.
            self._set_formula(place, array_constant(saved))
            return
        for row, values in enumerate(saved, place.row):
            for column, value in enumerate(values, place.column):
                self._engine.set_value(place.tab.title, row, column, "" if value is None else value)
