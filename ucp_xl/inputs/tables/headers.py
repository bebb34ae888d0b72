"""Which declared field a header means, and in what unit."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from ucp_xl.cells.book import Cell
from ucp_xl.cells.units import conversion, parse_unit
from ucp_xl.cells.words import as_text, label_key, tidy
from ucp_xl.inputs.declare import Field
from ucp_xl.inputs.series.marks import BRACKET

_FOREIGN = re.compile("[$€£]")
SERIAL_HEADERS = ("sno", "slno", "srno", "no")
_WHEN = re.compile(r"(?i) (for|as on|w\.?e\.?f\.?) [\w ./,'-]*\d\d$")
_NAME_OF = re.compile(r"^nameof(the)?")
_STATES = re.compile(
    r"^(andhrapradesh|assam|bihar|chhattisgarh|delhi|goa|gujarat|haryana|himachalpradesh|"
    r"jharkhand|karnataka|kerala|madhyapradesh|maharashtra|odisha|punjab|rajasthan|tamilnadu|"
    r"telangana|uttarakhand|uttarpradesh|westbengal|arunachalpradesh|manipur|meghalaya|mizoram|"
    r"nagaland|sikkim|tripura|state)(s(?=share))?"
)
_REMARKS = {"", "net", "exbus", "onoff", "yesno", "yn", "optional", "required", "no", "nos"}


@dataclass(frozen=True)
class Match:
    field: Field
    rank: int
    """Lower is surer: 0 for the declared label, 1 for an alias, more for a loose one."""
    unit: str = ""
    factor: float | None = 1.0
    """To the declared unit. None: the header's unit does not convert."""
    relative: bool = False
    """The values, once converted, are percentages of the field's `percent_of`."""
    energy: bool = False
    """The values, once converted, are MWh in each row's period."""

    @property
    def stands_for(self) -> str:
        """The key of a field that this makes needless, as Share (MW) does Capacity."""
        return self.field.in_place_of or (self.field.part_of if self.field.unit == "MW" else "")

    def over_step(self, minutes: int) -> "Match":
        """With a factor that gives MW for rows of this length."""
        if not (self.energy and self.factor):
            return self
        return replace(self, factor=self.factor * 60 / minutes, energy=False)


def splits(header: str) -> Iterator[tuple[str, str]]:
    """Each way to read a header as a label and a unit, the likeliest first. Never none."""
    text = tidy(header).rstrip("*#: ").replace("%age", "%")
    text = _WHEN.sub("", text)
    text = re.sub(r"\(MW\)(?=\^?2)", "MW", text, flags=re.IGNORECASE)
    brackets = BRACKET.findall(text)
    bare = tidy(BRACKET.sub(" ", text))
    if units := [inside for inside in brackets if parse_unit(inside) or _FOREIGN.search(inside)]:
        # A second bracket may be a multiplier, as in (Rs) (lakh).
        unit = " ".join(dict.fromkeys(units))
        yield BRACKET.sub(lambda found: "" if found[1] in units else found[0], text), unit
        yield bare, unit
        if after := text.rpartition(")")[2].strip():
            yield text.partition("(")[0], f"{unit} {after}"
        return
    # Punctuation is ignored in a label, and these marks are more than punctuation.
    mark = re.search("[%₹$€£]", text)
    if not mark:
        yield text, ""
    remarks = [inside for inside in brackets if label_key(inside) not in _REMARKS]
    if brackets and "%" not in bare:
        yield bare, " ".join(remarks)
    for gap in re.finditer(r"[ _,:-]+|(?=%)|(?<=[a-z])(?=[MkG]W)", bare):
        if parse_unit(bare[gap.end() :]):
            yield bare[: gap.start()], bare[gap.end() :]
    if bare.startswith("%"):
        yield bare[1:], "%"
    if mark:
        yield text[: mark.start()], text[mark.start() :]


def label_and_unit(header: Cell) -> tuple[str, str]:
    """The reading that has a known unit, or else the likeliest."""
    readings = list(splits(as_text(header)[:200]))
    label, unit = next((reading for reading in readings if parse_unit(reading[1])), readings[0])
    return label.strip(), unit


def factor_for(unit: str, field: Field) -> float | None:
    if not unit or not field.numeric:
        return 1.0
    wanted = field.unit or field.bare_unit
    return conversion(unit, wanted) or conversion(unit + field.implied, wanted)


@cache
def _ranks(field: Field) -> dict[str, int]:
    loose = {label_key(alias): rank for rank, alias in enumerate(field.loosely, 2)}
    return loose | dict.fromkeys(map(label_key, field.aliases), 1) | {label_key(field.label): 0}


def _rank(key: str, field: Field) -> int | None:
    ranks = _ranks(field)
    if known := [ranks[spelling] for spelling in (key, key.removesuffix("s")) if spelling in ranks]:
        return min(known)
    plainer = _STATES.sub("state", _NAME_OF.sub("", key).replace("powerplant", "plant"))
    return ranks[plainer] + 2 if plainer in ranks else None


def matches(header: Cell, fields: Sequence[Field]) -> tuple[Match, ...]:
    if not isinstance(header, str) or len(header) > 200:
        return ()
    return _matches(header, tuple(fields))


@lru_cache(maxsize=4096)
def _matches(header: str, fields: tuple[Field, ...]) -> tuple[Match, ...]:
    for label, unit in splits(header):
        key = label_key(label)
        found = [
            match_in(field, rank, unit)
            for field in fields
            if (field.numeric or not parse_unit(unit)) and (rank := _rank(key, field)) is not None
        ]
        if found:
            # A loose header in some other unit is some other thing.
            wrong_unit = [match for match in found if match.rank < 2][:1]
            return tuple([match for match in found if match.factor] or wrong_unit)
    return ()


def match_in(field: Field, rank: int, unit: str) -> Match:
    factor = factor_for(unit, field)
    if factor is None and field.percent_of:
        factor = conversion(unit, field.unit.replace("MW", "%"))
        return Match(field, rank, unit, factor, relative=True)
    if factor is None and field.or_energy and (factor := conversion(unit, "MWh")):
        return Match(field, rank, unit, factor, energy=True)
    if factor is None and field.part_of and (factor := conversion(unit, "MW")):
        return Match(replace(field, unit="MW", high=None, fraction_up_to=0), rank, unit, factor)
    return Match(field, rank, unit, factor)
