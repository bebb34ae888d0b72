"""Try the engine on a workbook as it was saved, to find the formulas that it gets wrong."""

import math
import re
from datetime import datetime
from itertools import zip_longest

from ucp_xl.cells.book import Cell, ErrorCell, FindFunction, Rows
from ucp_xl.hosts.file.formula_text import TOKEN
from ucp_xl.hosts.file.structure import Place
from ucp_xl.hosts.formulas.calculation import calculate
from ucp_xl.hosts.formulas.dependencies import Dependencies
from ucp_xl.hosts.formulas.inventory import Inventory

REASON = "ucp-xl does not get the value that was saved for it"

_MOST_ROUNDS = 4
# These need not give the same value twice. A search may end anywhere within its gap.
_CHANGEABLE = re.compile(
    r"\b(?:TODAY|NOW|RAND|RANDBETWEEN|RANDARRAY|UCP_SOLVE|UCP_WHY)\(", re.IGNORECASE
)
_NO_SUCH_FUNCTION = ErrorCell("#NAME?")


def distrusted(inventory: Inventory, functions: FindFunction, now: datetime) -> dict[Place, str]:
    """Each formula whose saved value the engine does not get from its arguments' saved values."""
    checked = [place for place in inventory.formulas if inventory.was_calculated(place)]
    if not checked:
        return {}
    dependencies = Dependencies(inventory)
    results = [tab.title.replace("'", "''") for tab in inventory.structure.owned().values()]
    # Their saved values stand in, so that the formulas after them can still be checked.
    unprovable = {
        place: "its value may change"
        for place in inventory.formulas
        if (saved := inventory.saved(place))
        and _may_have_changed(dependencies.reads(place).text, saved[0][0], results)
    }
    wrong: dict[Place, str] = {}
    for attempt in range(1, _MOST_ROUNDS + 1):
        values = calculate(inventory, functions, now, refused=unprovable | wrong).values
        differing = [p for p in checked if p in values and not _agree(inventory, p, values[p])]
        if not differing:
            break
        # The others may differ only because these do, so they are tried again.
        following = dependencies.following(differing, certain=True)
        first = [place for place in differing if place not in following]
        wrong |= dict.fromkeys(first if first and attempt < _MOST_ROUNDS else differing, REASON)
    return wrong


def _may_have_changed(text: str, saved: Cell, result_sheets: list[str]) -> bool:
    """A solve replaces the results, and leaves the saved values of formulas that show them."""
    lower = text.casefold()
    marks = [title.casefold() + end for title in result_sheets for end in ("!", "'!")]
    if result_sheets and any(re.search(rf"\b{re.escape(m)}", lower) for m in [*marks, "result_"]):
        return True
    calls = " ".join(token[0] for token in TOKEN.finditer(text) if token["call"])
    # Whatever saved an error for one of our functions may have lacked the add-in.
    lacked = saved == _NO_SUCH_FUNCTION or (isinstance(saved, ErrorCell) and "ucp_" in lower)
    return lacked or _CHANGEABLE.search(calls) is not None


def _agree(inventory: Inventory, place: Place, found: Rows) -> bool:
    stand_in = inventory.structure.recalculates_on_load()
    for saved_row, found_row in zip_longest(inventory.saved(place) or [], found, fillvalue=()):
        for saved, value in zip(saved_row, [*found_row, *[None] * len(saved_row)], strict=False):
            if not (_same(saved, value) or (stand_in and saved == 0)):
                return False
    return True


def _same(saved: Cell, found: Cell) -> bool:
    if isinstance(saved, ErrorCell):
        return isinstance(found, ErrorCell)
    if isinstance(saved, float | int) and isinstance(found, float | int):
        # A time is read to the millisecond, which is about 1e-8 of a day.
        return math.isclose(saved, found, rel_tol=1e-9, abs_tol=1e-7)
    return saved == found or not (saved or found)
