"""The rules of each area and the whole, with a price on what cannot be met. All rows are in MW."""

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Area, Case, Contract, Market, MustTake, Source, Storage, Trade
from ucp_xl.case.areas import reserve_holders
from ucp_xl.model.linear import Linear, total
from ucp_xl.model.matrix import Builder
from ucp_xl.model.supply import Supply

Supplies = Mapping[Source | Market, Supply]


@dataclass(frozen=True, eq=False)
class Balance:
    shortages: Sequence[Linear]
    """For each area, as are the surpluses."""
    surpluses: Sequence[Linear]
    reserve_short: Linear
    """Up and down together, over all areas."""
    spare_capacity: Sequence[Linear]
    """MW on beyond the need and the reserve. The rules keep this at 0 or more, and it has few
    outputs in it, so cuts come from it."""
    spare_ramp: Sequence[Linear]
    """The same for the MW that what is on can climb to."""


def add_balance(
    model: Builder,
    case: Case,
    supplies: Supplies,
    received: Sequence[Linear],
    extra_demand: Sequence[Linear],
) -> Balance:
    """In each area, with load = demand·(1 + intra-state loss):

    Σ delivered + received + shortage - surplus = load  (paper, 16)

    In each area, or in all together:

    Σ (reach - delivered) + reserve_short ≥ reserve     (paper, 17)
    Σ footroom + down_reserve_short ≥ down reserve      (not in the paper)
    """
    areas, periods = case.area_index, model.periods
    local: list[dict[Source | Market, Supply]] = [{} for _ in areas.all]
    for source, supply in supplies.items():
        local[areas.of(source)][source] = supply
    holding = local if case.reserve_by_area else [supplies]
    reserves = _within_import_limit(model, case, holding)

    shortages, surpluses, lacking = [], [], []
    for area, own, by_line, extra in zip(areas.all, local, received, extra_demand, strict=True):
        with _about(model, area):
            shortage, surplus = (
                _add_shortage(model, case, area, own),
                model.variable(name="surplus"),
            )
            model.pay((shortage + surplus) * (case.penalties.imbalance * case.timeline.hours))
            load = (extra + area.demand_mw) * (1 + case.intra_state_loss)
            lacking.append(load - by_line - shortage + surplus)
            delivered = total((supply.delivered for supply in own.values()), periods)
            model.equal(delivered, lacking[-1], name="balance")
        shortages.append(shortage)
        surpluses.append(surplus)

    needs = lacking if case.reserve_by_area else [total(lacking, periods)]
    reserve_short, spare_capacity, spare_ramp = [], [], []
    for holder, supply, need in zip(reserve_holders(case), reserves, needs, strict=True):
        with _about(model, holder):
            short = _add_reserve(model, case, holder, supply, need)
            reserve_short += [short, _add_down_reserve(model, case, holder, supply)]
        covered = need + holder.reserve_mw - short
        spare_capacity.append(supply.ceiling - covered)
        if supply.climb is not None:
            spare_ramp.append((supply.climb + need.earlier() - covered) * (np.arange(periods) > 0))
    return Balance(shortages, surpluses, total(reserve_short, periods), spare_capacity, spare_ramp)


def _about(model: Builder, area: Area) -> AbstractContextManager[None]:
    return model.about(area.name) if area.name else nullcontext()


def _add_shortage(model: Builder, case: Case, area: Area, own: Supplies) -> Linear:
    """At most the load and the firm sales, or it would be a generator that could relieve a line.

    A store that must end fuller may need more than there is, even with no demand served.
    """
    firm = sum((source.mw for source in own if isinstance(source, Trade)), np.zeros(model.periods))
    owed = area.demand_mw.clip(min=0) * (1 + case.intra_state_loss) + (-firm).clip(min=0)
    stores = [source for source in own if isinstance(source, Storage)]
    shortage = model.variable(
        owed + sum(store.rated_charge_mw for store in stores), name="shortage"
    )
    if stores and case.lines:
        charge = total((own[store].charge or model.constant(0) for store in stores), model.periods)
        model.at_most(shortage - charge, owed, name="max_shortage")
    return shortage


def _add_reserve(model: Builder, case: Case, holder: Area, supply: Supply, need: Linear) -> Linear:
    """`need` is what the balance asks of the holder's sources. Returns the reserve short."""
    short = model.variable(holder.reserve_mw, name="reserve_short")
    model.pay(short * (case.penalties.reserve * case.timeline.hours))
    # The reserve row has the balance added in: outputs cancel, and what is left is a knapsack
    # on the commitments, which gives strong cuts.
    model.at_least(supply.reach + short, need + holder.reserve_mw, name="reserve")
    if supply.ceiling is not supply.reach:
        model.at_least(supply.ceiling + short, need + holder.reserve_mw, name="capacity")
    return short


def _add_down_reserve(model: Builder, case: Case, holder: Area, supply: Supply) -> Linear:
    if holder.down_reserve_mw is None:
        return model.constant(0.0)
    short = model.variable(holder.down_reserve_mw, name="down_reserve_short")
    model.pay(short * (case.penalties.reserve * case.timeline.hours))
    model.at_least(supply.footroom + short, holder.down_reserve_mw, name="down_reserve")
    return short


def _is_imported(source: Source | Market) -> bool:
    if isinstance(source, MustTake):
        return source.inter_state
    return isinstance(source, Contract | Trade | Market)


def _within_import_limit(model: Builder, case: Case, holding: Sequence[Supplies]) -> list[Supply]:
    """Each holder's sources together, with only the headroom that the import limit lets in.

    Σ delivered + headroom ≤ import limit, over all imports (not in the paper)
    """
    limit, held, reaches = case.import_limit_mw, [], []
    for holder, supplies in zip(reserve_holders(case), holding, strict=True):
        inside = [supply for source, supply in supplies.items() if not _is_imported(source)]
        outside = [supply for source, supply in supplies.items() if _is_imported(source)]
        imports = Supply.together(outside, model.periods)
        if limit is not None:
            with _about(model, holder):
                reaches.append(reach := imports.delivered + model.variable(name="import_headroom"))
                model.at_most(reach, imports.reach, name="import_reach")
            imports = Supply(imports.delivered, reach, reach, imports.footroom)
        held.append(Supply.together([*inside, imports], model.periods))
    if limit is not None:
        limited, reach = np.isfinite(limit), total(reaches, model.periods)
        model.at_most(reach, np.where(limited, limit, 0.0), limited, name="import_limit")
    return held
