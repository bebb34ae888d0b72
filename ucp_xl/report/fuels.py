"""One name, one colour and one place in the stack for each fuel."""

from collections.abc import Iterable
from itertools import cycle

from ucp_xl.case import Case
from ucp_xl.results.sources import PURCHASES, SALES, TRADES, listings

# From the bottom of a stacked chart to the top: base load first.
COLOURS = {
    "nuclear": "#8064A2",
    "lignite": "#A0714F",
    "coal": "#5B6470",
    "biomass": "#8C9A3B",
    "gas": "#ED7D31",
    "oil": "#843C0C",
    "diesel": "#B5651D",
    "hydro": "#3F88C5",
    "wind": "#5FBFA0",
    "solar": "#FFC933",
    "storage": "#D1608F",
    TRADES.casefold(): "#8FAADC",
    PURCHASES.casefold(): "#B4C7E7",
    SALES.casefold(): "#7F7F7F",
}
_SPARE_COLOURS = ("#7F9CC4", "#E0B0A0", "#A9C47F", "#C9B27C", "#4F8A8B", "#B4A7D6", "#A5A5A5")


def source_fuels(case: Case) -> list[str]:
    """The fuel of each row of `delivered_mw`, spelt as it was first typed.

    A source with no fuel is grouped by its kind.
    """
    typed = [row.fuel.strip() or row.group for row in listings(case)]
    first: dict[str, str] = {}
    return [first.setdefault(fuel.casefold(), fuel) for fuel in typed]


def fuel_colours(fuels: Iterable[str]) -> dict[str, str]:
    """Each distinct fuel with its colour, in stacking order."""
    rank = {fuel: place for place, fuel in enumerate(COLOURS)}
    # A fuel that we do not know goes under the ones that follow the weather and the price.
    unknown = rank["hydro"] - 0.5
    ordered = sorted(dict.fromkeys(fuels), key=lambda fuel: rank.get(fuel.casefold(), unknown))
    spare = cycle(_SPARE_COLOURS)
    return {fuel: COLOURS.get(fuel.casefold()) or next(spare) for fuel in ordered}
