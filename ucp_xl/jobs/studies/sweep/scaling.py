"""The columns of Sweeps that scale a case which has been read."""

from collections.abc import Mapping, Sequence

from ucp_xl.case import Case
from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.declared.studies import SWEEPS
from ucp_xl.inputs.tables.records import Record
from ucp_xl.jobs.studies.shared import changes

OF_SYSTEM = ("demand", "reserve")
OF_SOURCES = ("price", "capacity", "share")
_SCALES = {
    "price": (("Generators", "Contracts", "MustTake"), "sources with a price"),
    "capacity": (("Contracts", "MustTake"), "contracts and must-take sources"),
    "share": (("Contracts",), "contracts with a Share above 0"),
}


def check_scaling(
    row: Record, tables: Mapping[str, str], shares: Mapping[str, float], log: Findings
) -> None:
    """`tables` has the table of each source under Applies to."""
    for key in (key for key in OF_SOURCES if row[key] is not None):
        label, (allowed, kind) = SWEEPS.field(key).label, _SCALES[key]
        wrong = [
            name
            for name, table in tables.items()
            if table not in allowed or (key == "share" and not shares[name])
        ]
        if not tables:
            log.error(row.place(key), f"{label} needs a source, station or fuel under Applies to.")
        elif wrong:
            log.error(row.place(key), f"{label} is for {kind}, and {wrong[0]} is not one.")


def scaled(
    case: Case, row: Record, names: Sequence[str], area: str, shares: dict[str, float]
) -> Case:
    """`shares` are the contracts' in percent, and are kept up to date."""
    if row["demand"] is not None:
        case = changes.with_demand(case, 1 + row["demand"] / 100, area)
    if row["reserve"] is not None:
        case = changes.with_reserve(case, row["reserve"] / 100, area)
    if row["price"] is not None:
        case = changes.repriced(case, names, 1 + row["price"] / 100)
    if row["capacity"] is not None:
        case = changes.resized(case, names, 1 + row["capacity"] / 100)
    if row["share"] is not None:
        for name in names:
            case = changes.resized(case, {name}, row["share"] / shares[name])
            shares[name] = row["share"]
    return case


def scaling_words(row: Record, target: str, area: str) -> list[str]:
    where = f" in {area}" if area else ""
    forms = {
        "demand": (f"Demand{where}", "+g"),
        "reserve": (f"Reserve{where}", "g"),
        "price": (f"{target} price", "+g"),
        "capacity": (f"{target} capacity", "+g"),
        "share": (f"{target} share", "g"),
    }
    return [
        f"{what} {row[key]:{form}}%" for key, (what, form) in forms.items() if row[key] is not None
    ]
