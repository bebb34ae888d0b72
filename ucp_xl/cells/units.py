"""Units of measure as people write them, and the factors between them."""

import re
from functools import lru_cache
from typing import NamedTuple

from ucp_xl.cells.words import tidy

LAKH = 1e5
CRORE = 1e7
KWH_PER_MWH = 1000

_SPELLINGS = (
    ("rs inr ₹ rupee rupees", "money", 1),
    ("paise paisa ps p", "money", 0.01),
    ("mw megawatt megawatts", "power", 1),
    ("kw", "power", 1e-3),
    ("gw", "power", 1e3),
    ("mwh mwhr mwhrs", "energy", 1),
    ("kwh kwhr unit units u", "energy", 1e-3),
    ("lu", "energy", 100),
    ("gwh mu mus", "energy", 1e3),
    ("mw2h", "power energy", 1),
    ("h hr hrs hour hours", "time", 1),
    ("min mins minute minutes", "time", 1 / 60),
    ("s sec secs second seconds", "time", 1 / 3600),
    ("block blocks", "time", 0.25),
    ("d day days", "time", 24),
    ("month mth", "month", 1),
    ("year yr y annum", "year", 1),
    ("t tonne tonnes ton tons mt tco2", "mass", 1),
    ("kg kgco2", "mass", 1e-3),
    ("g gco2", "mass", 1e-6),
    ("kcal kcals", "heat", 1),
    ("kj", "heat", 1 / 4.1868),
    ("hz hertz", "frequency", 1),
    ("% percent pct percentage", "percent", 1),
    ("fraction pu", "percent", 100),
)
_ATOMS = {word: (kind, size) for words, kind, size in _SPELLINGS for word in words.split()}
_MULTIPLES = {
    word: size
    for words, size in (
        ("thousand thousands 000 000s k", 1e3),
        ("lakh lakhs lac lacs", 1e5),
        ("million millions mn", 1e6),
        ("crore crores cr crs", 1e7),
    )
    for word in words.split()
}
_REWRITES = (
    (r"[.'^]|^in |(?<= )in (?=la[kc]|cr|thous|mill|mn)|\bof\b|\bco2\b|/ ?(start|stop)$", ""),
    (r"_|-", " "),
    (r"\b([kmg]) ?w ?(hr?)\b", r"\1w\2"),
    (r"\bper cent\b", "%"),
    (r"\bper\b", "/"),
    (r"\bpa$", "/year"),
    (r"\(?mw\)? ?2 ?[/*·]? ?hr?\b", "mw2h"),
    (r"\bmwh?2$", "mw2h"),
    (r"/ ?15 ?min(ute)?s?$|/ ?time block$", "/block"),
    (r"₹", " rs "),
    (r"\brs(?=lakh|lac|cr)", "rs "),
)


class Measure(NamedTuple):
    kinds: tuple[str, ...]
    """What is measured, then what it is per."""
    size: float


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Measure | None:
    text = tidy(text).lower()
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    kinds: list[str] = []
    size = 1.0
    for part in text.split("/"):
        words = part.split()
        atoms = [_ATOMS[word] for word in words if word in _ATOMS]
        multiples = [_MULTIPLES[word] for word in words if word in _MULTIPLES]
        if not words or len(atoms) > 1 or len(multiples) > 1 or len(atoms + multiples) < len(words):
            return None
        kind, factor = atoms[0] if atoms else ("money", 1.0)
        factor *= multiples[0] if multiples else 1
        # A cap for each calendar day is not an hourly rate.
        if kinds[:1] in (["energy"], ["mass"]) and (kind, factor) == ("time", 24):
            kind = "day"
        size = size / factor if kinds else factor
        kinds.append(kind)
    return Measure(tuple(kinds), size)


def conversion(given: str, wanted: str) -> float | None:
    """What to multiply by, or None if the two do not measure the same thing."""
    have, want = parse_unit(given), parse_unit(wanted)
    if have is None or want is None:
        return None
    if (have.kinds, want.kinds) == (("money", "month"), ("money", "year")):
        return 12 * have.size / want.size
    return float(f"{have.size / want.size:.15g}") if have.kinds == want.kinds else None
