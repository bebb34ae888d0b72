"""A case with one thing changed. `names` are sources' names as the case spells them."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from ucp_xl.case import Area, Case, Contract, MustTake
from ucp_xl.case.reachable import with_reachable_limits
from ucp_xl.case.without import without


def with_demand(case: Case, factor: float) -> Case:
    def scaled(holder: Case | Area) -> dict[str, Any]:
        down = holder.down_reserve_mw
        return {
            "demand_mw": holder.demand_mw * factor,
            "reserve_mw": holder.reserve_mw * factor,
            "down_reserve_mw": None if down is None else down * factor,
        }

    areas = tuple(replace(area, **scaled(area)) for area in case.areas)
    return replace(case, **scaled(case), areas=areas)


def with_reserve(case: Case, share: float) -> Case:
    areas = tuple(replace(area, reserve_mw=area.demand_mw * share) for area in case.areas)
    return replace(case, reserve_mw=case.demand_mw * share, areas=areas)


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
        return without(case, names)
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
    return with_reachable_limits(changed)[0]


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
