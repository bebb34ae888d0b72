"""Puts the constraint families together, and reads a schedule back from a solution."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Schedule
from ucp_xl.model.balance import Supply, add_balance
from ucp_xl.model.commitment import Commitment, add_commitment, add_min_down, fixed_commitment
from ucp_xl.model.groups import Group
from ucp_xl.model.linear import Linear
from ucp_xl.model.matrix import Builder, Matrix
from ucp_xl.model.production import add_production
from ucp_xl.model.purchases import add_budgets, add_contract, add_curtailment
from ucp_xl.model.ramps import add_ramps
from ucp_xl.model.start_costs import add_start_costs


@dataclass(frozen=True, eq=False, kw_only=True)
class Model:
    case: Case
    matrix: Matrix
    groups: Sequence[Group]
    commitments: Sequence[Commitment]
    outputs: Sequence[Linear]
    drawn: Sequence[Linear]
    curtailed: Sequence[Linear]
    shortage: Linear
    surplus: Linear

    def schedule(self, x: Floats, on: Bools) -> Schedule:
        """Each group's output is shared equally among its members that are on."""

        def values(series: Sequence[Linear]) -> Floats:
            table = np.array([item.value(x) for item in series]).reshape(-1, on.shape[1])
            return np.where(table > 1e-7, table, 0.0)

        output = np.zeros(on.shape)
        for group, mw in zip(self.groups, values(self.outputs), strict=True):
            members = list(group.indices)
            output[members] = on[members] * mw / np.maximum(on[members].sum(axis=0), 1)
        shortage, surplus = values([self.shortage, self.surplus])
        return Schedule(
            on=on,
            output=output,
            drawn=values(self.drawn),
            curtailed=values(self.curtailed),
            shortage=shortage,
            surplus=surplus,
        )


def build_model(
    case: Case, groups: Sequence[Group], *, on: Bools | None = None, past_unknown: bool = False
) -> Model:
    """With `on`, only the dispatch is left to choose, and starts and stops are not costed."""
    model, hours = Builder(case.timeline.periods), case.timeline.hours
    commitments, outputs, supplies = [], [], []
    for group in groups:
        if on is None:
            status = add_commitment(model, group)
            long_off = add_start_costs(model, group, status, past_unknown)
            add_min_down(model, group, status, long_off)
        else:
            status = fixed_commitment(model, group, on[group.indices[0]])
        supply = _add_output(model, group, status, bool(case.reserve_mw.any()))
        commitments.append(status)
        outputs.append(supply.delivered)
        supplies.append(supply)

    drawn = [add_contract(model, contract, hours) for contract in case.contracts]
    for contract, mw in zip(case.contracts, drawn, strict=True):
        entitled = model.constant(contract.entitlement_mw * (1 - contract.ists_loss))
        supplies.append(Supply(mw * (1 - contract.ists_loss), entitled, entitled))
    curtailed = [add_curtailment(model, source, hours) for source in case.must_take]
    for source, mw in zip(case.must_take, curtailed, strict=True):
        taken = model.constant(source.offered_mw) - mw
        supplies.append(Supply(taken, taken, taken))

    names = [group.unit.name for group in groups] + [contract.name for contract in case.contracts]
    add_budgets(model, case, dict(zip(names, outputs + drawn, strict=True)))
    shortage, surplus = add_balance(model, case, supplies)
    return Model(
        case=case,
        matrix=model.matrix(),
        groups=groups,
        commitments=commitments,
        outputs=outputs,
        drawn=drawn,
        curtailed=curtailed,
        shortage=shortage,
        surplus=surplus,
    )


def _add_output(model: Builder, group: Group, status: Commitment, needs_reserve: bool) -> Supply:
    above_min = add_production(model, group, status)
    reach, ceiling = add_ramps(model, group, status, above_min, needs_reserve)
    minimum = status.on * group.unit.min_mw
    most = minimum + ceiling
    return Supply(minimum + above_min, most if reach is ceiling else minimum + reach, most)
