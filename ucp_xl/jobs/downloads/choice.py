"""Which of a report's series is meant."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.words import label_key, shown
from ucp_xl.inputs.series.marks import words
from ucp_xl.inputs.series.titles import factor_to, without_units
from ucp_xl.jobs.downloads.report import Offer
from ucp_xl.jobs.downloads.values import own_unit

_LIKELY = {
    "demand": r"demand|load|requirement|consumption|^(day ahead )?forecast( mw)?$|मांग|भार",
    "market": r"price|\b(mcp|acp|rate|[aensw][1-3])\b",
    "availability": r"ent\b|entitle|\bdc\b|declared|availab|total|on ?bar|forecast",
}
_NEVER = {
    "demand": r"freq|shed|lost|factor|relief|\bcuts?\b|temp|price|\bmcp\b|voltage|error|deviation",
    "market": r"freq|volume|\b(mcv|bids?|demand|load)\b",
    "availability": r"freq|off ?bar|ramp|\bmin(imum)?\b|price|rate\b",
}
_MOST_LISTED = 40


def plausible(offers: Sequence[Offer], kind: str, unit: str) -> list[Offer]:
    """Those that could be meant, going by their headers and units."""
    able = [offer for offer in offers if factor_to(own_unit(offer) or unit, unit, 60)]
    able = [offer for offer in able if not re.search(_NEVER[kind], words(offer.title))]
    # A few rows at odd times are a list of events or peaks.
    able = [o for o in able if o.pieces[0].step or len(o.pieces[0].rows) >= 12] or able
    likely = [
        offer
        for offer in able
        if re.search(_LIKELY[kind], words(offer.title)) or (kind == "market" and own_unit(offer))
    ]
    return able if kind == "market" and not any(map(own_unit, likely)) else likely or able


def called(offers: Sequence[Offer], wish: str) -> list[Offer]:
    """Those that have this header, or failing that these words in their headers."""
    key, wished = _key(wish), words(without_units(wish)).split()
    tests: list[Callable[[Offer], bool]] = [
        lambda offer: label_key(offer.title) == label_key(wish),
        lambda offer: _key(offer.title) == key,
        lambda offer: key in map(_key, offer.label),
        lambda offer: set(wished) <= set(words(offer.title).split()),
        lambda offer: len(key) > 3 and key in label_key(offer.title),
    ]
    tests = tests if key else tests[:1]
    return next(filter(None, ([offer for offer in offers if test(offer)] for test in tests)), [])


def the_one(offers: Sequence[Offer], kind: str, unit: str, wish: str | None, file: str) -> Offer:
    """Raises InputError, with the choices."""
    found = called(offers, wish) if wish else plausible(offers, kind, unit)
    if wish and len(found) > 1:
        found = plausible(found, kind, unit) or found
    if found and all_alike(found):
        return found[-1]
    if found:
        text = f"{len(found)} columns could be meant. Give --column and one of these:"
    elif wish:
        text = f"No column is headed {shown(wish)}. Give --column and one of these:"
    else:
        text = f"No column looks like {kind}, in {unit}. Check --as, or give --column and one of:"
    raise choices(text, [offer.title for offer in found or offers], file)


def choices(text: str, titles: Sequence[str], file: str) -> InputError:
    titles = list(dict.fromkeys(titles))
    lines = [f'  "{title}"' for title in titles[:_MOST_LISTED]]
    if len(titles) > _MOST_LISTED:
        lines.append(f"  and {len(titles) - _MOST_LISTED:,} more")
    return InputError([Problem("\n".join([text, *lines]), file)])


def all_alike(offers: Sequence[Offer]) -> bool:
    """Whether it makes no difference which is taken."""

    def cells(offer: Offer) -> list[object]:
        return [p.frame.sheet.cell(row, p.column) for p in offer.pieces for row in p.rows]

    def starts(offer: Offer) -> list[int]:
        return list(np.concatenate([piece.starts for piece in offer.pieces]))

    first, *rest = offers
    return all(cells(o) == cells(first) and starts(o) == starts(first) for o in rest)


def _key(text: str) -> str:
    return label_key(without_units(text))
