"""A case with one thing changed. `names` are sources' names as the case spells them."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

from ucp_xl.case import Area, Case, Contract, MustTake
from ucp_xl.case.reachable import with_reachable_limits, with_reachable_releases
from ucp_xl.case.without import without


def with_demand(case: Case, factor: float, area: str = "") -> Case:
    """In that area or, with none, everywhere."""

    def scaled(own: Area) -> Area:
        down = own.down_reserve_mw
        return replace(
            own,
            demand_mw=own.demand_mw * factor,
            reserve_mw=own.reserve_mw * factor,
            down_reserve_mw=None if down is None else down * factor,
        )

    return _with_areas(case, area, scaled)


def with_reserve(case: Case, share: float, area: str = "") -> Case:
    return _with_areas(case, area, lambda own: replace(own, reserve_mw=own.demand_mw * share))


def _with_areas(case: Case, name: str, change: Callable[[Area], Area]) -> Case:
    """The system's figures are the sums of its areas'."""
    areas = tuple(change(own) if name in ("", own.name) else own for own in case.area_index.all)
    sums: dict[str, Any] = {
        key: sum(each)
        for key in ("demand_mw", "reserve_mw", "down_reserve_mw")
        if (each := [mw for own in areas if (mw := getattr(own, key)) is not None])
    }
    return replace(case, **sums, areas=areas if case.areas else ())


def repriced(case: Case, names: Collection[str], factor: float) -> Case:
    """Running costs and energy charges. Start costs and ISTS charges stay."""
    return replace(
        case,
        units=tuple(
            replace(u, curve_cost=tuple(rs * factor for rs in u.curve_cost))
            if u.name in names
            else u
            for u in case.units
        ),
        contracts=tuple(
            replace(c, energy_charge=c.energy_charge * factor) if c.name in names else c
            for c in case.contracts
        ),
        must_take=tuple(
            replace(s, energy_charge=s.energy_charge * factor) if s.name in names else s
            for s in case.must_take
        ),
    )


def resized(case: Case, names: Collection[str], factor: float) -> Case:
    """Contracts and must-take sources, with the energy limits that cover only them."""
    if factor == 0:
        return with_reachable_releases(without(case, names))
    changed = replace(
        case,
        contracts=tuple(_contract(c, factor) if c.name in names else c for c in case.contracts),
        must_take=tuple(_must_take(s, factor) if s.name in names else s for s in case.must_take),
        budgets=tuple(
            replace(b, mwh=b.mwh * factor) if all(name in names for name in b.sources) else b
            for b in case.budgets
        ),
        releases=tuple(
            replace(r, mwh=r.mwh * factor) if all(name in names for name in r.sources) else r
            for r in case.releases
        ),
    )
    return with_reachable_releases(with_reachable_limits(changed)[0])


def _contract(contract: Contract, factor: float) -> Contract:
    drawn, entitled = contract.initial_mw, contract.initial_entitlement_mw
    return replace(
        contract,
        entitlement_mw=contract.entitlement_mw * factor,
        fixed_charge=contract.fixed_charge * factor,
        min_mw=contract.min_mw * factor,
        ramp=contract.ramp * factor,
        initial_mw=None if drawn is None else drawn * factor,
        initial_entitlement_mw=None if entitled is None else entitled * factor,
    )


def _must_take(source: MustTake, factor: float) -> MustTake:
    return replace(
        source, offered_mw=source.offered_mw * factor, capacity_mw=source.capacity_mw * factor
    )
