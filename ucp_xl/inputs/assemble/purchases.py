"""Rows of Contracts and MustTake as sources."""

import math
from dataclasses import replace

from ucp_xl.case import Contract, MustTake
from ucp_xl.case.forced import drawal_limits
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.units import CRORE
from ucp_xl.inputs.assemble.availability import Availability
from ucp_xl.inputs.assemble.costs import per_mwh
from ucp_xl.inputs.assemble.units import one_spelling
from ucp_xl.inputs.tables.records import Record
from ucp_xl.inputs.tables.setting_values import Settings
from ucp_xl.inputs.tables.stations import is_net, net_mw


def build_contract(
    row: Record,
    available: Availability,
    settings: Settings,
    spellings: dict[str, str],
    log: Findings,
) -> Contract:
    name, (hours, initial) = row["name"], _initial_state(row, log)
    min_on, min_off = _minimum_times(row, log)
    share = _share_mw(row, log)
    loss, charge = _ists(row, settings)
    available.check_profile(name, row["capacity"], blanks=False)
    if (before := row["initial_entitlement"]) is None:
        before = available.before(name, share)
    entitlement = available.of(name, share)
    contract = Contract(
        name=name,
        fuel=one_spelling(row["fuel"], spellings),
        entitlement_mw=entitlement,
        energy_charge=per_mwh(row["energy_charge"]),
        ists_loss=loss,
        ists_charge=charge,
        fixed_charge=row["fixed_charge"] * CRORE,
        co2=row["co2"],
        min_share=row["min_share"] / 100,
        min_mw=row["min_mw"],
        ramp=math.inf if row["ramp"] is None else row["ramp"],
        initial_mw=initial,
        initial_entitlement_mw=None if None in (before, initial) or before < initial else before,
        min_on=min_on,
        min_off=min_off,
        initial_hours=hours,
    )
    least = float(drawal_limits(contract, available.timeline.hours)[0][0])
    if min_on and initial and initial < least - 1e-4:
        # Otherwise its ramp might not reach the minimum at which Min on holds it.
        text = f"{name} is drawn below its Min drawal. Its Initial drawal counts as {least:g} MW."
        log.warn(row.place("initial_drawal"), text)
        return replace(contract, initial_mw=least)
    return contract


def _share_mw(row: Record, log: Findings) -> float:
    share = float(row["capacity"] * row["share"] / 100)
    if not row["aux"]:
        return share
    if is_net(row.columns.get("capacity") or row.columns["share"]):
        log.note(row.place("aux"), f"Aux does not alter {row['name']}, whose MW are already net.")
        return share
    net = net_mw(share, row["aux"])
    text = f"Share of {row['name']}: {share:g} MW less {row['aux']:g}% auxiliary use is {net:g} MW."
    log.note(row.place("aux"), text)
    return net


def _minimum_times(row: Record, log: Findings) -> tuple[float, float]:
    if row["min_share"] or row["min_mw"]:
        return row["min_on"], row["min_off"]
    if row["min_on"] or row["min_off"]:
        text = f"{row['name']} has no Min drawal, so its Min on and Min off are not used."
        log.warn(row.place("min_on" if row["min_on"] else "min_off"), text)
    return 0.0, 0.0


def _initial_state(row: Record, log: Findings) -> tuple[float | None, float | None]:
    hours, drawn = row["initial_state"], row["initial_drawal"]
    if hours is None:
        return None, drawn
    if hours == 0:
        text = "Initial state is 0; expected hours scheduled (+) or surrendered (-), or a blank."
        log.error(row.place("initial_state"), text)
    elif drawn is not None and (drawn > 0) != (hours > 0):
        text = (
            f"Initial drawal is {drawn:g} MW, but {row.place('initial_state')} says that "
            f"{row['name']} is {'scheduled' if hours > 0 else 'surrendered'}. Change one of them."
        )
        log.error(row.place("initial_drawal"), text)
    return hours, 0.0 if hours < 0 else drawn


def build_must_take(
    row: Record,
    available: Availability,
    settings: Settings,
    spellings: dict[str, str],
    log: Findings,
) -> MustTake:
    name, penalty = row["name"], row["curtailment_penalty"]
    available.check_profile(name, row["capacity"], blanks=True)
    solar = "solar" in (row["fuel"] or name).lower()
    if solar and row["capacity"] and not available.has_profile(name):
        text = f"{name} has no profile in Availability, so it gives its Capacity by night too."
        log.warn(row.place("capacity"), text)
    used = row["utilisation"] / 100 if settings["scenario"] == "B" else 1
    inter_state = row["ists_loss"] is not None or row["ists_charge"] is not None
    loss, charge = _ists(row, settings) if inter_state else (0.0, 0.0)
    return MustTake(
        name=name,
        fuel=one_spelling(row["fuel"], spellings),
        offered_mw=available.of(name, row["capacity"], scale=used),
        capacity_mw=row["capacity"],
        energy_charge=per_mwh(row["energy_charge"]),
        curtailment_penalty=settings["curtailment_penalty"]
        if penalty is None
        else per_mwh(penalty),
        inter_state=inter_state,
        ists_loss=loss,
        ists_charge=charge,
    )


def _ists(row: Record, settings: Settings) -> tuple[float, float]:
    """The loss as a fraction and the charge in Rs/MWh: the row's own, or else the setting."""
    loss, charge = (settings[k] if row[k] is None else row[k] for k in ("ists_loss", "ists_charge"))
    return loss / 100, per_mwh(charge)
