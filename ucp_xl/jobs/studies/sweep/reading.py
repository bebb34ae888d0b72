"""The Sweeps table as cases: the book is read again with each case's cells, and then scaled."""

from dataclasses import dataclass, field, replace

from ucp_xl.case import Case, Contract, MustTake, Storage, Unit
from ucp_xl.case.areas import flow_limits
from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.words import as_text, name_key
from ucp_xl.inputs.changes import Change, changed_row
from ucp_xl.inputs.declared.studies import SWEEPS
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.reader import read_book
from ucp_xl.inputs.reading import Reading
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.records import Record
from ucp_xl.inputs.tables.strips import Strip
from ucp_xl.jobs.studies.shared.batch import Failure
from ucp_xl.jobs.studies.shared.groups import Groups
from ucp_xl.jobs.studies.shared.study import Study
from ucp_xl.jobs.studies.shared.tables import sound_rows
from ucp_xl.jobs.studies.sweep.cases import BASE, Variant
from ucp_xl.jobs.studies.sweep.doubts import doubts
from ucp_xl.jobs.studies.sweep.scaling import (
    OF_SOURCES,
    OF_SYSTEM,
    check_scaling,
    scaled,
    scaling_words,
)
from ucp_xl.jobs.studies.sweep.table import SweepRow, changes_in, read_rows

_TABLES = {Unit: "Generators", Contract: "Contracts", MustTake: "MustTake", Storage: "Storage"}


@dataclass
class _Draft:
    name: str
    shares: dict[str, float]
    """Each contract's, in percent, as the rows so far leave it."""
    changes: list[Change] = field(default_factory=list)
    scalings: list[tuple[Record, list[str], str]] = field(default_factory=list)
    """Each row, with the sources or the area that it applies to."""
    words: list[str] = field(default_factory=list)


def read_sweeps(book: Book, study: Study, log: Findings) -> list[Variant | Failure]:
    """The workbook as it stands, and then each case.

    A faulty cell raises InputError. A case whose inputs conflict fails alone.
    """
    rows, base = read_rows(book, log), study.reading
    if not rows and not log.problems:
        text = (
            "There are no cases to sweep. Make a table named Sweeps with a row for each. Its "
            f"headers may be {', '.join(SWEEPS.headers)}, any setting, or any column of a source."
        )
        log.error(Place(), text)
    contracts = sound_rows(book, TABLES["Contracts"], Findings())
    drafts: dict[str, _Draft] = {}
    for row in rows:
        name, shares = row.own["case"], {c["name"]: c["share"] for c in contracts}
        if name_key(name) == name_key(BASE):
            text = f"{BASE} names the workbook itself, which is always shown. Use another name."
            log.error(row.own.place("case"), text)
        draft = drafts.setdefault(name_key(name), _Draft(name, shares))
        _add_row(draft, row, book, base.every_source, log)
    for draft in drafts.values():
        _check_settings(draft, study, log)
    log.raise_problems()
    variants: list[Variant | Failure] = [_variant(_Draft(BASE, {}), base, {})]
    for draft in drafts.values():
        try:
            changes = draft.changes
            reading = read_book(book, study.overrides, changes, areas=True) if changes else base
        except InputError as error:
            variants.append(Failure.refused(draft.name, error))
            continue
        shares = {c["name"]: changed_row(c, draft.changes, log)["share"] for c in contracts}
        variants.append(variant := _variant(draft, reading, shares))
        targets = [scaling[1] for scaling in draft.scalings]
        for text in doubts(variant, draft.changes, targets, reading, study):
            log.warn("", f"{draft.name}: {text}")
    return variants


def _check_settings(draft: _Draft, study: Study, log: Findings) -> None:
    for change in (change for change in draft.changes if change.source is None):
        place = change.column.strip.place(0)
        if change.key == "unserved_price":
            log.error(place, "All cases are judged at one price. Put it in Settings.")
        elif change.key in ("start", "days") and study.sample.spans:
            log.error(place, "Spans sets the days for every case. Clear this cell, or Spans.")


def _add_row(draft: _Draft, row: SweepRow, book: Book, case: Case, log: Findings) -> None:
    own, groups = row.own, Groups(case)
    if not row.cells and all(own[key] is None for key in (*OF_SYSTEM, *OF_SOURCES)):
        log.error(own.place("case"), "This row changes nothing; expected a value beside its Case.")
        return
    found = groups.find(own["target"]) if own["target"] else ("", [])
    area = "" if found else Names(each.name for each in case.areas).find(own["target"]) or ""
    if not found and (limit := Names(each.name for each in flow_limits(case)).find(own["target"])):
        found, area = (limit, [limit]), ""
    if not (found := (area, []) if area else found):
        log.error(own.place("target"), _unknown(own["target"], case))
        return
    target, names = found
    tables, faults = {name: _table_of(name, case) for name in names}, len(log.problems)
    check_scaling(own, tables, draft.shares, log)
    if own["share"] is not None:
        draft.shares |= dict.fromkeys(names, own["share"])
    draft.scalings.append((own, names, area))
    draft.words += scaling_words(own, target, area)
    applied = any(own[key] is not None for key in (OF_SYSTEM if area else OF_SOURCES))
    for cell in row.cells:
        changes = changes_in(book, cell, tables, log)
        of_sources = any(change.source for change in changes)
        applied = applied or of_sources
        draft.changes += changes
        words = f"{as_text(cell.header)} = {_typed(changes, cell)}"
        draft.words.append(f"{target}: {words}" if of_sources else words)
    if target and not applied and len(log.problems) == faults:
        log.error(own.place("target"), f"Nothing in this row applies to {target}.")


def _typed(changes: list[Change], cell: Strip) -> str:
    """A cell that is shown as 40% holds 0.4."""
    in_percent = changes and "%" in as_text(cell.header)
    return as_text(changes[0].value if in_percent else cell.cells[0])


def _unknown(word: str, case: Case) -> str:
    if not case.areas:
        return Groups(case).unknown(word)
    known = Names([*case.sources.names, *(part.name for part in (*flow_limits(case), *case.areas))])
    kinds = "a source, a station, a fuel, a line, a corridor or an area"
    return f"'{word}' is not {kinds}.{known.suggestion(word)}"


def _table_of(name: str, case: Case) -> str:
    for table, limits in (("Lines", case.lines), ("Corridors", case.corridors)):
        if any(limit.name == name for limit in limits):
            return table
    return _TABLES[type(case.sources.all[case.sources.row(name)])]


def _variant(draft: _Draft, reading: Reading, shares: dict[str, float]) -> Variant:
    case, options = reading.case, reading.options
    for row, names, area in draft.scalings:
        case = scaled(case, row, names, area, shares)
    if not any(change.key == "method" for change in draft.changes):
        options = replace(options, method="optimal")
    words = "; ".join(draft.words)
    return Variant(draft.name, words, case, options, reading.setting("renewable_obligation"))
