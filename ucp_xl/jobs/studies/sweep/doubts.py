"""What to warn of in a case: mostly, a value that does less than its author may think."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ucp_xl.case import MustTake, Trade
from ucp_xl.inputs.changes import Change
from ucp_xl.inputs.reading import Reading
from ucp_xl.jobs.studies.shared.cache import case_key
from ucp_xl.jobs.studies.shared.study import Study
from ucp_xl.jobs.studies.shared.weeks import misfits
from ucp_xl.jobs.studies.sweep.cases import Variant
from ucp_xl.results.wording import listed

_SIZES = ("max", "gross", "capacity", "share", "power", "energy")
_FOR_ADEQUACY = ("forced_outage", "repair", "lolp_target", "overhauls_at_once")


def doubts(
    variant: Variant,
    changes: Sequence[Change],
    targets: Sequence[Collection[str]],
    reading: Reading,
    study: Study,
) -> Iterator[str]:
    """`targets` are the sources of each of the case's rows, and `reading` has its `changes`."""
    base = study.reading
    yield from _new_notes(changes, reading, base)
    if variant.case.timeline != base.case.timeline:
        yield "Its span or period is not the workbook's, so the two costs are not like for like."
    unused = [*_left_out(changes, targets, reading), *_not_for_costs(changes)]
    unused += _profiled(changes, reading, base)
    yield from unused
    as_it_stands = case_key(base.case, replace(base.options, method="optimal"))
    same = case_key(variant.case, variant.options) == as_it_stands
    if same and not unused and variant.obligation == base.setting("renewable_obligation"):
        yield "Its values change nothing that a study uses."
    yield from _resized_for_nothing(changes, reading)
    if reading is not base:
        yield from (
            m for m in misfits(study.sample, reading.every_source) if m not in study.warnings
        )


def _new_notes(changes: Sequence[Change], reading: Reading, base: Reading) -> Iterator[str]:
    """The reader's new warnings, and anything that it says of a cell but that it was obeyed."""
    cells = {str(c.column.strip.place(0)) for c in changes if c.key != "in_service"}
    for note in reading.notes:
        if note not in base.notes and (note.warning or note.where in cells):
            yield str(note)


def _left_out(
    changes: Sequence[Change], targets: Sequence[Collection[str]], reading: Reading
) -> Iterator[str]:
    idle = set(reading.candidates) - {c.source for c in changes if c.key == "in_service"}
    names = dict.fromkeys(name for row in targets if idle.issuperset(row) for name in row)
    if names:
        yield (
            f"Its values for {listed(list(names))} are not used, since In service is No. Put Yes "
            "under In service in this case."
        )


def _not_for_costs(changes: Sequence[Change]) -> Iterator[str]:
    labels = dict.fromkeys(c.column.match.field.label for c in changes if c.key in _FOR_ADEQUACY)
    if labels:
        yield f"A sweep does not use {listed(list(labels))}. Only adequacy and maintain do."


def _profiled(changes: Sequence[Change], reading: Reading, base: Reading) -> Iterator[str]:
    resized = {change.source for change in changes if change.key == "capacity"}
    for old, new in zip(base.every_source.must_take, reading.every_source.must_take, strict=True):
        if (
            new.name in resized
            and old.capacity_mw != new.capacity_mw
            and np.array_equal(old.offered_mw, new.offered_mw)
        ):
            yield (
                f"{new.name} has its MW in Availability, so a new Capacity adds no energy. "
                "Use Capacity change (%) to scale it."
            )


def _resized_for_nothing(changes: Sequence[Change], reading: Reading) -> Iterator[str]:
    resized = {change.source for change in changes if change.key in _SIZES}
    resized -= {change.source for change in changes if change.key == "fixed_charge"}
    names = [
        source.name
        for source in reading.case.sources.all
        if source.name in resized
        if not isinstance(source, MustTake | Trade) and source.fixed_charge
    ]
    if names:
        yield (
            f"It sets the size of {listed(names)}, but keeps the workbook's fixed charge. If that "
            "changes too, put it under Fixed charge (Rs crore/year)."
        )
