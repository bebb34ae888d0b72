"""The Sweeps table as changed cases."""

from dataclasses import dataclass, field

from ucp_xl.case import Case
from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.words import name_key
from ucp_xl.inputs.declared.studies import SWEEPS
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.tables.records import Record
from ucp_xl.jobs.studies.shared import changes
from ucp_xl.jobs.studies.shared.groups import Groups
from ucp_xl.jobs.studies.shared.tables import sound_rows
from ucp_xl.jobs.studies.sweep.cases import Variant

_OF_SYSTEM = ("demand", "reserve")
_OF_SOURCES = ("price", "capacity", "share")


@dataclass
class _Draft:
    name: str
    case: Case
    shares: dict[str, float]
    """Each contract's, in percent, as the rows so far leave it."""
    words: list[str] = field(default_factory=list)


def read_sweeps(book: Book, case: Case, log: Findings) -> list[Variant]:
    """Raises InputError."""
    rows = sound_rows(book, SWEEPS, log)
    if not rows and not log.problems:
        text = (
            "There are no cases to sweep. Add table makes the Sweeps table. Give each case a row, "
            f"under any of these headers: {', '.join(SWEEPS.headers)}."
        )
        log.error(Place(), text)
    contracts = sound_rows(book, TABLES["Contracts"], Findings())
    shares = {row["name"]: row["share"] for row in contracts}
    drafts: dict[str, _Draft] = {}
    for row in rows:
        draft = drafts.setdefault(name_key(row["case"]), _Draft(row["case"], case, dict(shares)))
        if all(row[key] is None for key in (*_OF_SYSTEM, *_OF_SOURCES)):
            expected = ", ".join(SWEEPS.field(key).header for key in (*_OF_SYSTEM, *_OF_SOURCES))
            log.error(row.place("case"), f"This row changes nothing; expected one of {expected}.")
            continue
        _change_system(draft, row)
        _change_sources(draft, row, case, log)
    log.raise_problems()
    return [Variant(draft.name, "; ".join(draft.words), draft.case) for draft in drafts.values()]


def _change_system(draft: _Draft, row: Record) -> None:
    if row["demand"] is not None:
        draft.case = changes.with_demand(draft.case, 1 + row["demand"] / 100)
        draft.words.append(f"Demand {row['demand']:+g}%")
    if row["reserve"] is not None:
        draft.case = changes.with_reserve(draft.case, row["reserve"] / 100)
        draft.words.append(f"Reserve {row['reserve']:g}%")


def _change_sources(draft: _Draft, row: Record, case: Case, log: Findings) -> None:
    given, groups = [key for key in _OF_SOURCES if row[key] is not None], Groups(case)
    if not row["target"]:
        for key in given:
            text = f"{SWEEPS.field(key).label} needs a source, station or fuel under Applies to."
            log.error(row.place(key), text)
        return
    found = groups.find(row["target"])
    if not found or not given:
        unused = "Applies to needs a Price change, Capacity change or Share in its row."
        log.error(row.place("target"), unused if found else groups.unknown(row["target"]))
        return
    label, names = found
    bought = {source.name for kind in (case.contracts, case.must_take) for source in kind}
    allowed = {
        "price": (bought | {unit.name for unit in case.units}, "sources with a price"),
        "capacity": (bought, "contracts and must-take sources"),
        "share": (
            {n for n, share in draft.shares.items() if share},
            "contracts with a Share above 0",
        ),
    }
    for key in given:
        if other := next((name for name in names if name not in allowed[key][0]), None):
            text = f"{SWEEPS.field(key).label} is for {allowed[key][1]}, and {other} is not one."
            log.error(row.place(key), text)
        elif key == "share":
            for name in names:
                draft.case = changes.resized(draft.case, {name}, row[key] / draft.shares[name])
                draft.shares[name] = row[key]
            draft.words.append(f"{label} share {row[key]:g}%")
        else:
            change = changes.repriced if key == "price" else changes.resized
            draft.case = change(draft.case, names, 1 + row[key] / 100)
            draft.words.append(f"{label} {key} {row[key]:+g}%")
