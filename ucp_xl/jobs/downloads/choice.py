"""Which of a report's series is meant."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from ucp_xl.cells.errors import InputError, refusal
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.words import label_key, name_key, shown
from ucp_xl.inputs.series.marks import words
from ucp_xl.inputs.series.titles import factor_to, without_units
from ucp_xl.jobs.downloads.kinds import Kind
from ucp_xl.jobs.downloads.report import Offer
from ucp_xl.jobs.downloads.values import own_unit

_MOST_LISTED = 40


def plausible(offers: Sequence[Offer], kind: Kind) -> list[Offer]:
    """Those that could be meant, going by their headers and units."""
    able = [offer for offer in offers if factor_to(own_unit(offer) or kind.unit, kind.unit, 60)]
    able = [offer for offer in able if not _says(offer, kind.never)]
    # A few rows at odd times are a list of events or peaks.
    able = [o for o in able if o.pieces[0].step or len(o.pieces[0].rows) >= 12] or able
    likely = [offer for offer in able if _says(offer, kind.likely)]
    if kind.unit.startswith("Rs"):
        # Any column could be in MW, but one in rupees is a price whatever it is called.
        priced = any(map(own_unit, able))
        return [offer for offer in able if offer in likely or own_unit(offer) or not priced]
    if kind.doubtful and likely and all(_says(offer, kind.doubtful) for offer in likely):
        return [offer for offer in able if offer in likely or _is_as_large(offer, likely[0])]
    return likely or able


def _says(offer: Offer, pattern: str) -> bool:
    return bool(re.search(pattern, words(offer.title)))


def _is_as_large(offer: Offer, other: Offer) -> bool:
    size, other_size = (np.median([plain_number(c) or 0 for c in o.cells]) for o in (offer, other))
    return bool(abs(size - other_size) <= 0.3 * max(size, other_size))


def by_header(offers: Sequence[Offer], wish: str) -> list[Offer]:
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


def called(offers: Sequence[Offer], wish: str) -> list[Offer]:
    """By header; failing that, by the column's letter or the name of the sheet."""
    lettered = [offer for offer in offers if offer.letters == wish.upper()]
    headed = by_header(offers, wish)
    # `C` is the third column, and not the (C) in some other column's header.
    if lettered and not any(_key(text) == _key(wish) for o in headed for text in o.label[:1]):
        return lettered
    tabs = [o for o in offers if name_key(o.pieces[0].frame.sheet.tab) == name_key(wish)]
    return headed or tabs


def the_one(offers: Sequence[Offer], kind: Kind, wish: str | None, file: str) -> Offer:
    """Raises InputError, with the choices."""
    found = called(offers, wish) if wish else plausible(offers, kind)
    if wish and len(found) > 1:
        found = plausible(found, kind) or found
    if found and all_alike(found):
        return found[-1]
    if found:
        text = f"{len(found)} columns could be meant. Give --column and one of these:"
    elif wish:
        text = f"No column is headed {shown(wish)}. Give --column and one of these:"
    else:
        text = (
            f"No column looks like {kind.name}, in {kind.unit}. Check --as, or give --column and "
            "one of these:"
        )
    raise choices(text, [offer.title for offer in found or offers], file)


def choices(text: str, titles: Sequence[str], file: str) -> InputError:
    titles = list(dict.fromkeys(titles))
    lines = [f'  "{title}"' for title in titles[:_MOST_LISTED]]
    if len(titles) > _MOST_LISTED:
        lines.append(f"  and {len(titles) - _MOST_LISTED:,} more")
    return refusal("\n".join([text, *lines]), file)


def all_alike(offers: Sequence[Offer]) -> bool:
    """Whether it makes no difference which is taken."""

    def starts(offer: Offer) -> list[int]:
        return list(np.concatenate([piece.starts for piece in offer.pieces]))

    first, *rest = offers
    return all(o.cells == first.cells and starts(o) == starts(first) for o in rest)


def _key(text: str) -> str:
    return label_key(without_units(text))
