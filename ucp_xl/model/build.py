"""Builds the model in two steps: the commitment, and then the dispatch over it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Bools, Case, Floats
from ucp_xl.model.commitment import Commitment, add_min_down, add_status, fixed_commitment
from ucp_xl.model.dispatch import Dispatch, add_dispatch
from ucp_xl.model.groups import Group, like_units
from ucp_xl.model.hull import on_hulls
from ucp_xl.model.linear import Linear
from ucp_xl.model.matrix import Builder, Label, Matrix
from ucp_xl.model.start_costs import add_start_costs


@dataclass(frozen=True, eq=False, kw_only=True)
class Model(Dispatch):
    case: Case
    matrix: Matrix
    commitments: Sequence[Commitment]
    opposed: Sequence[tuple[Linear, Linear]]
    choices: Mapping[tuple[str, ...], Linear]
    one_way: bool
    column_labels: Sequence[Label]
    row_labels: Sequence[Label]

    @property
    def is_exact(self) -> bool:
        alone = len(self.groups) == len(self.case.units) and not self.opposed
        return alone and all(g.unit is self.case.units[g.indices[0]] for g in self.groups)

    def goes_both_ways(self, x: Floats) -> bool:
        return any((np.minimum(a.value(x), b.value(x)) > 1e-7).any() for a, b in self.opposed)


def add_commitment(model: Builder, group: Group, past_unknown: bool = False) -> Commitment:
    """The first step: which units are on, and what their starts and stops cost."""
    with model.about(group.unit.name):
        status = add_status(model, group)
        long_off = add_start_costs(model, group, status, past_unknown)
        add_min_down(model, group, status, long_off)
    return status


def counted_model(case: Case, past_unknown: bool = False) -> Model:
    """The small relaxation that a search begins with: like units together, on their hulls."""
    eased = on_hulls(case)
    return replace(build_model(eased, like_units(eased), past_unknown=past_unknown), case=case)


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
    model = Builder(case.timeline.periods, one_way)
    if on is None:
        commitments = [add_commitment(model, group, past_unknown) for group in groups]
    else:
        commitments = [fixed_commitment(model, group, on[group.indices[0]]) for group in groups]
    dispatch = add_dispatch(model, case, groups, commitments, with_prices=on is not None)
    return Model(
        **vars(dispatch),
        case=case,
        matrix=model.matrix(),
        commitments=commitments,
        opposed=model.opposed,
        choices=model.choices,
        one_way=one_way,
        column_labels=model.column_labels,
        row_labels=model.row_labels,
    )
