"""Everything that meets demand: units, contracts, must-take, stores and the exchange."""

from dataclasses import dataclass

from ucp_xl.case import Floats
from ucp_xl.report.fuels import fuel_colours, source_fuels
from ucp_xl.results.result import Result
from ucp_xl.results.sources import delivered_mw, listings


@dataclass(frozen=True, eq=False)
class Supply:
    names: list[str]
    fuels: list[str]
    mw: Floats
    """By source and period, at the state boundary. Charging and sales are negative."""

    def by_fuel(self) -> dict[str, Floats]:
        """In the order in which charts stack them."""
        return {
            fuel: self.mw[[own == fuel for own in self.fuels]].sum(axis=0)
            for fuel in fuel_colours(self.fuels)
        }


def supply_of(result: Result) -> Supply:
    case = result.case
    names = [listing.name for listing in listings(case)]
    return Supply(names, source_fuels(case), delivered_mw(case, result.schedule))


def mwh_by_fuel(result: Result) -> dict[str, float]:
    return {fuel: result.mwh(mw) for fuel, mw in supply_of(result).by_fuel().items()}
