"""What shows that a table with no name is an input: its title, or headers that only it has."""

import re
from collections.abc import Sequence

from ucp_xl.cells.book import Cell
from ucp_xl.cells.units import conversion
from ucp_xl.cells.words import label_key, tidy
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.fields import SOURCE_TABLES
from ucp_xl.inputs.series.titles import MONTH
from ucp_xl.inputs.tables.headers import matches, splits

_FILLER = re.compile(r"our|the|of|for|and|data|table|list|details?|inputs?|sources?|state|own")
_ABOUT_SOURCES = re.compile(r"units?|plants?|stations?|solar|wind|re|forced|planned|daily|today")
_DATE_WORD = re.compile(rf"\d+|{MONTH}")
_KIND = re.compile(
    r"thermal|coal|lignite|gas|hydro|hydel|nuclear|diesel|ipps?|cgs|isgs|central|private|genco"
)
_KIND_FILLER = re.compile(r"(unit|plant|station|generator|contract|share|ppa)s?|sector|power|based")
_SET_ASIDE = re.compile(
    r"(?i)\b(propos\w+|future|upcoming|pipeline|candidates?|under construction|retired|old|copy|"
    r"backup|archived?|previous|yesterday|last (year|month|week|day)|"
    r"new (plant|unit|project|station)s?)\b"
)
_PROFILE = re.compile(r"(?i)[^%]*\b(availab\w+|entitlement|profile|dc)\b[^%]*")


def is_called(title: str, table: Table, aliases: bool = True) -> bool:
    """Whether a sheet's or file's title is the table's name, singular or plural."""
    known = (table.name, *table.aliases) if aliases else (table.name,)
    key = label_key(title).lstrip("0123456789").removesuffix("data").removesuffix("s")
    return key in {label_key(name).removesuffix("s") for name in known}


def announces(title: str, table: Table) -> bool:
    """Such as `Our contracts` or `July outages`, but not `Reservoir storage`."""
    words = [word for word in _words(title.lower()) if not _FILLER.fullmatch(word)]
    # A date on a list of sources, as in `Renewables 2030`, marks a plan.
    if table.name not in SOURCE_TABLES:
        words = [w for w in words if not (_DATE_WORD.fullmatch(w) or _ABOUT_SOURCES.fullmatch(w))]
    return is_called(title, table) or is_called("".join(words), table) or names_a_kind(title, table)


def names_a_kind(title: str, table: Table) -> bool:
    """Such as `Hydro`, `IPP stations` or `KPCL Thermal`, where KPCL is an owner's initials."""
    words = _words(title)
    others = [word for word in words if not _KIND.fullmatch(word.lower())]
    return (
        table.name in ("Generators", "Contracts")
        and len(others) < len(words)
        and all(
            re.fullmatch("[A-Z]{3,6}", word)
            or _FILLER.fullmatch(word.lower())
            or _KIND_FILLER.fullmatch(word.lower())
            for word in others
        )
    )


def is_set_aside(title: str) -> bool:
    """Whether it says that what follows is not the present system."""
    return bool(_SET_ASIDE.search(" ".join(_words(title))))


def has_own_header(header: Sequence[Cell], table: Table) -> bool:
    """For a row that has the table's required columns, which other sheets may have as well."""
    texts = [cell[:200] for cell in header if isinstance(cell, str)]
    if table.name == "Generators":
        details = [field for field in table.fields if field.numeric and not field.required]
        return any(matches(text, details) for text in texts)
    if table.per_source:
        return any(_PROFILE.fullmatch(text.replace("_", " ")) for text in texts)
    # A share beside an energy charge, which Contracts requires, is found nowhere else.
    return table.name == "Contracts" or any(
        _is_header(text, own) for text in texts for own in table.own_headers
    )


def _is_header(text: str, own: str) -> bool:
    label, unit = next(splits(own))
    return any(
        label_key(given) == label_key(label) and (not unit or conversion(given_unit, unit))
        for given, given_unit in splits(text)
    )


def _words(title: str) -> list[str]:
    return re.findall(r"[^\W_]+", tidy(title[:300]))
