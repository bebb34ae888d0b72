"""The second step: every MW, given a commitment. One commitment can carry several dispatches."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Market, Schedule, Source
from ucp_xl.model.balance import add_balance
from ucp_xl.model.commitment import Commitment
from ucp_xl.model.contracts import add_contract
from ucp_xl.model.energy import add_energy_limits, add_must_take, add_releases
from ucp_xl.model.groups import Group
from ucp_xl.model.linear import Linear, end_to_end, total
from ucp_xl.model.matrix import Builder
from ucp_xl.model.network import Network, add_network
from ucp_xl.model.reserve_energy import add_reserve_energy
from ucp_xl.model.shares import add_drawals
from ucp_xl.model.supply import Supply
from ucp_xl.model.trade import add_market, add_storage
from ucp_xl.model.units import add_output


@dataclass(frozen=True, eq=False, kw_only=True)
class Dispatch:
    """The same MW as a Schedule has, but with one output for each group."""

    groups: Sequence[Group]
    outputs: Sequence[Linear]
    drawn: Sequence[Linear]
    curtailed: Sequence[Linear]
    discharged: Sequence[Linear]
    traded: Linear
    network: Network
    drawals: Sequence[Linear]
    shortages: Sequence[Linear]
    """For each area, as are the surpluses."""
    surpluses: Sequence[Linear]
    reserve_short: Linear
    """Up and down together."""
    spare_capacity: Sequence[Linear]
    spare_ramp: Sequence[Linear]
    extra_demand: Linear
    """Columns to be held at 0 or near it, whose reduced costs are the prices: area by area."""
    extra_unmet: Linear

    @property
    def shortage(self) -> Linear:
        return total(self.shortages, len(self.traded))

    @property
    def surplus(self) -> Linear:
        return total(self.surpluses, len(self.traded))

    def schedule(self, x: Floats, on: Bools) -> Schedule:
        """Each group's output is shared equally among its members that are on."""

        def values(series: Sequence[Linear]) -> Floats:
            table = np.array([item.value(x) for item in series]).reshape(-1, on.shape[1])
            # Without the solver's round-off, so that 120 MW is 120 to a user's formula.
            return np.where(np.abs(table) > 1e-7, table.round(10), 0.0)

        output = np.zeros(on.shape)
        for group, mw in zip(self.groups, values(self.outputs), strict=True):
            members = list(group.indices)
            output[members] = on[members] * mw / np.maximum(on[members].sum(axis=0), 1)
        shortages, surpluses = (values(mw).clip(min=0) for mw in (self.shortages, self.surpluses))
        areas = len(shortages) if len(shortages) > 1 else 0
        return Schedule(
            on=on,
            output=output,
            drawn=values(self.drawn).clip(min=0),
            curtailed=values(self.curtailed).clip(min=0),
            discharged=values(self.discharged),
            traded=values([self.traded])[0],
            shortage=shortages.sum(axis=0),
            surplus=surpluses.sum(axis=0),
            flows=values(self.network.flows),
            area_shortage=shortages[:areas],
            area_surplus=surpluses[:areas],
            drawals=values(self.drawals).clip(min=0),
        )


def add_dispatch(
    model: Builder,
    case: Case,
    groups: Sequence[Group],
    commitments: Sequence[Commitment],
    *,
    with_prices: bool = False,
) -> Dispatch:
    supplies: dict[Source | Market, Supply] = {}
    sent: dict[str, Linear] = {}
    curtailed: dict[str, Linear] = {}
    for group, status in zip(groups, commitments, strict=True):
        with model.about(group.unit.name):
            supplies[group.unit] = add_output(model, case, group, status)
        sent[group.unit.name] = supplies[group.unit].delivered
    for contract in case.contracts:
        with model.about(contract.name):
            sent[contract.name], supplies[contract] = add_contract(model, case, contract)
    add_energy_limits(model, case, sent)
    supplies = add_reserve_energy(model, case, supplies, sent)
    for trade in case.trades:
        supplies[trade] = Supply.without_reserve(model.constant(trade.mw))
    if case.market:
        supplies[case.market] = add_market(model, case, case.market)
    for store in case.storage:
        with model.about(store.name):
            supplies[store] = add_storage(model, case, store)
    add_releases(model, case, sent | {s.name: supplies[s].delivered for s in case.storage})
    for source in case.must_take:
        with model.about(source.name):
            curtailed[source.name], supplies[source] = add_must_take(model, case, source)

    areas, network = case.area_index.all, add_network(model, case)
    extra_demand = [model.variable(1.0, where=with_prices, name="extra_demand") for _ in areas]
    extra_unmet = [model.variable(1.0, where=with_prices, name="extra_unmet") for _ in areas]
    unmet_rate = case.penalties.imbalance * (1 + case.intra_state_loss)
    model.pay(end_to_end(extra_unmet) * (unmet_rate * case.timeline.hours))
    extra_met = [more - unmet for more, unmet in zip(extra_demand, extra_unmet, strict=True)]
    balance = add_balance(model, case, supplies, network.received, extra_met)
    running = list(zip(groups, commitments, strict=True))
    drawals = add_drawals(model, case, running, sent, network.received, balance.surpluses)
    return Dispatch(
        groups=groups,
        outputs=[sent[group.unit.name] for group in groups],
        drawn=[sent[contract.name] for contract in case.contracts],
        curtailed=list(curtailed.values()),
        discharged=[supplies[store].delivered for store in case.storage],
        traded=supplies[case.market].delivered if case.market else model.constant(0.0),
        network=network,
        drawals=drawals,
        shortages=balance.shortages,
        surpluses=balance.surpluses,
        reserve_short=balance.reserve_short,
        spare_capacity=balance.spare_capacity,
        spare_ramp=balance.spare_ramp,
        extra_demand=end_to_end(extra_demand),
        extra_unmet=end_to_end(extra_unmet),
    )
