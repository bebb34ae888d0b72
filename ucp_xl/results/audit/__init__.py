"""Checks a schedule against every rule. It shares no code with the model that it checks."""

from collections.abc import Iterator
from dataclasses import fields

import numpy as np

from ucp_xl.case import Case, Schedule
from ucp_xl.case.shares import drawal_rows
from ucp_xl.results.audit.energy import (
    budget_violations,
    energy_tolerance,
    energy_used,
    storage_violations,
)
from ucp_xl.results.audit.network import balance_violations, flow_violations
from ucp_xl.results.audit.purchases import purchase_violations
from ucp_xl.results.audit.shares import share_violations
from ucp_xl.results.audit.units import unit_violations
from ucp_xl.results.audit.violations import RULES, Violation

__all__ = ["RULES", "Violation", "audit", "energy_tolerance", "energy_used"]


def audit(case: Case, schedule: Schedule) -> list[Violation]:
    """Every breach of a rule; an empty list means that the schedule is allowed."""
    if malformed := list(_malformed(case, schedule)):
        return malformed
    return [
        *unit_violations(case, schedule),
        *purchase_violations(case, schedule),
        *budget_violations(case, schedule),
        *storage_violations(case, schedule),
        *flow_violations(case, schedule),
        *balance_violations(case, schedule),
        *share_violations(case, schedule),
    ]


def _malformed(case: Case, schedule: Schedule) -> Iterator[Violation]:
    rows = {
        "on": (len(case.units),),
        "output": (len(case.units),),
        "drawn": (len(case.contracts),),
        "curtailed": (len(case.must_take),),
        "discharged": (len(case.storage),),
        "flows": (len(case.lines),),
        "area_shortage": (len(case.areas),),
        "area_surplus": (len(case.areas),),
        "drawals": (len(drawal_rows(case.alone or ())),),
    }
    for name in (field.name for field in fields(schedule)):
        values = np.asarray(getattr(schedule, name))
        shape = (*rows.get(name, ()), case.timeline.periods)
        if values.shape != shape:
            text = f"The schedule's '{name}' has shape {values.shape}; expected {shape}."
            yield Violation("shape", "", None, text)
        elif not np.isfinite(values).all():
            yield Violation("finite", "", None, f"The schedule's '{name}' is not all numbers.")
        elif name == "on" and ((values != 0) & (values != 1)).any():
            yield Violation("finite", "", None, "A unit is neither on nor off.")
