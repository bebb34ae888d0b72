"""Puts the constraint families together, and reads a schedule back from a solution."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Schedule
from ucp_xl.model.balance import add_balance
from ucp_xl.model.commitment import Commitment, add_commitment, add_min_down, fixed_commitment
from ucp_xl.model.contracts import add_contract, add_import_limit
from ucp_xl.model.energy import add_budgets, add_curtailment
from ucp_xl.model.groups import Group
from ucp_xl.model.linear import Linear
from ucp_xl.model.matrix import Builder, Matrix
from ucp_xl.model.start_costs import add_start_costs
from ucp_xl.model.supply import Supply
from ucp_xl.model.trade import add_market, add_storage
from ucp_xl.model.units import add_output


@dataclass(frozen=True, eq=False, kw_only=True)
class Model:
    case: Case
    matrix: Matrix
    groups: Sequence[Group]
    commitments: Sequence[Commitment]
    outputs: Sequence[Linear]
    drawn: Sequence[Linear]
    curtailed: Sequence[Linear]
    discharged: Sequence[Linear]
    traded: Linear
    shortage: Linear
    surplus: Linear
    extra_demand: Linear
    """Columns of a dispatch, to be held at 0 or near it, whose reduced costs are the prices."""
    extra_unmet: Linear
    opposed: Sequence[tuple[Linear, Linear]]
    choices: Sequence[Linear]
    one_way: bool

    def goes_both_ways(self, x: Floats) -> bool:
        return any((np.minimum(a.value(x), b.value(x)) > 1e-7).any() for a, b in self.opposed)

    def schedule(self, x: Floats, on: Bools) -> Schedule:
        """Each group's output is shared equally among its members that are on."""

        def values(series: Sequence[Linear]) -> Floats:
            table = np.array([item.value(x) for item in series]).reshape(-1, on.shape[1])
            return np.where(np.abs(table) > 1e-7, table, 0.0)

        output = np.zeros(on.shape)
        for group, mw in zip(self.groups, values(self.outputs), strict=True):
            members = list(group.indices)
            output[members] = on[members] * mw / np.maximum(on[members].sum(axis=0), 1)
        shortage, surplus = values([self.shortage, self.surplus]).clip(min=0)
        return Schedule(
            on=on,
            output=output,
            drawn=values(self.drawn).clip(min=0),
            curtailed=values(self.curtailed).clip(min=0),
            discharged=values(self.discharged),
            traded=values([self.traded])[0],
            shortage=shortage,
            surplus=surplus,
        )


def build_model(
    case: Case,
    groups: Sequence[Group],
    *,
    on: Bools | None = None,
    one_way: bool = False,
    past_unknown: bool = False,
) -> Model:
    """With `on`, only the dispatch is left to choose, and starts and stops are not costed.

    The model is exact with single units and `one_way`, and a relaxation otherwise.
    """
    model, hours = Builder(case.timeline.periods, one_way), case.timeline.hours
    commitments, units = [], []
    for group in groups:
        if on is None:
            status = add_commitment(model, group)
            long_off = add_start_costs(model, group, status, past_unknown)
            add_min_down(model, group, status, long_off)
        else:
            status = fixed_commitment(model, group, on[group.indices[0]])
        commitments.append(status)
        units.append(add_output(model, case, group, status))
    outputs = [supply.delivered for supply in units]

    contracts = [add_contract(model, case, contract) for contract in case.contracts]
    drawn = [mw for mw, _ in contracts]
    names = [group.unit.name for group in groups] + [contract.name for contract in case.contracts]
    add_budgets(model, case, dict(zip(names, outputs + drawn, strict=True)))

    traded = add_market(model, case)
    imports = Supply.together([supply for _, supply in contracts], model.periods)
    stores = [add_storage(model, case, store) for store in case.storage]
    curtailed = [add_curtailment(model, source, hours) for source in case.must_take]
    taken = [mw * -1.0 + s.offered_mw for s, mw in zip(case.must_take, curtailed, strict=True)]
    supplies = [*units, *stores, *map(Supply.without_reserve, [traded, *taken])]
    supplies.append(add_import_limit(model, case, imports, traded))

    extra_demand, extra_unmet = model.variable(on is not None), model.variable(on is not None)
    model.pay(extra_unmet * (case.penalties.imbalance * hours * (1 + case.intra_state_loss)))
    supply = Supply.together(supplies, model.periods)
    shortage, surplus = add_balance(model, case, supply, extra_demand - extra_unmet)
    return Model(
        case=case,
        matrix=model.matrix(),
        groups=groups,
        commitments=commitments,
        outputs=outputs,
        drawn=drawn,
        curtailed=curtailed,
        discharged=[store.delivered for store in stores],
        traded=traded,
        shortage=shortage,
        surplus=surplus,
        extra_demand=extra_demand,
        extra_unmet=extra_unmet,
        opposed=model.opposed,
        choices=model.choices,
        one_way=one_way,
    )
