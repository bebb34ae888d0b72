"""What a revision changed, by source and by block."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Case, Floats, MustTake, Schedule
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Sheet
from ucp_xl.jobs.desk.blocks import block_numbers
from ucp_xl.jobs.desk.sheets.columns import BLOCK, CHANGE, time_and_block
from ucp_xl.jobs.desk.stored import Stored
from ucp_xl.report.captions import caption
from ucp_xl.report.kit import table_sheet
from ucp_xl.report.layout import Figure, Page
from ucp_xl.report.table import Column, numbers, table_of
from ucp_xl.results.result import Result
from ucp_xl.results.wording import clock, listed, number, rupees

_NOTICED_MW = 0.05


def movable(case: Case, schedule: Schedule) -> tuple[list[str], Floats]:
    """The name and MW of everything that is scheduled, the exchange included."""
    names = [source.name for source in case.sources.all if not isinstance(source, MustTake)]
    series = [schedule.dispatched, schedule.discharged]
    if case.market is not None:
        names, series = [*names, "Exchange"], [*series, schedule.traded]
    return names, np.vstack(series)


class Revision:
    def __init__(self, result: Result, before: Stored, first: int) -> None:
        self.result, self.before, self.first = result, before, first
        self.names, self.new = movable(result.case, result.schedule)
        self.old = movable(result.case, before.schedule)[1]
        change = self.new - self.old
        self.change = np.where(abs(change) >= _NOTICED_MW, change, 0.0)
        self.changed = [
            row
            for row in np.argsort(-abs(change.sum(axis=1)), kind="stable").tolist()
            if self.change[row].any()
        ]
        self.cost_change = result.total_cost - float(before.total_cost.sum())

    def sentences(self) -> list[str]:
        if abs(self.cost_change) < 0.5:
            said = ["The total cost is unchanged."]
        else:
            way = "rises" if self.cost_change > 0 else "falls"
            said = [f"The total cost {way} by {rupees(abs(self.cost_change))}."]
        unmet = self.result.mwh(self.result.schedule.shortage - self.before.schedule.shortage)
        if abs(unmet) >= 0.05:
            way = "rises" if unmet > 0 else "falls"
            said.insert(0, f"Shortage {way} by {number(abs(unmet))} MWh. The costs leave it out.")
        if not self.changed:
            return [*said, "The schedule stands: no source changes."]
        mwh = {self.names[row]: self.result.mwh(self.change[row]) for row in self.changed}
        for label, sign in (("Less", -1), ("More", 1)):
            moved = [
                f"{name} ({number(abs(e), 0)} MWh)" for name, e in mwh.items() if sign * e >= 0.5
            ]
            said += [f"{label} from {listed(moved)}."] if moved else []
        timeline = self.result.case.timeline
        on, was = self.result.schedule.on, self.before.schedule.on
        for row in np.flatnonzero((on != was).any(axis=1)):
            differs = on[row] != was[row]
            first = int(differs.argmax())
            same_again = np.flatnonzero(~differs[first:] | (on[row, first:] != on[row, first]))
            stop = first + int(same_again[0]) if len(same_again) else timeline.periods
            later = ", and changes again later" if differs[stop:].any() else ""
            said.append(
                f"{self.names[row]} is now {'on' if on[row, first] else 'off'} from "
                f"{clock(timeline, first, 0)} to {clock(timeline, stop, first)}{later}."
            )
        return said


def revision_sheets(revision: Revision) -> list[Sheet]:
    return [_overview_sheet(revision), _blocks_sheet(revision)]


def _overview_sheet(revision: Revision) -> Sheet:
    result, rows = revision.result, revision.changed
    timeline, money = result.case.timeline, styles.money_scale(result.total_cost)
    blocks = block_numbers(timeline)
    page = Page([22.0] + [13.0] * 6)
    page.title(f"Revision from block {blocks[revision.first]}", caption(result.case))
    page.put("Takes effect at", styles.CAPTION)
    page.put(timeline.time(revision.first), styles.TIME, 1, 2)
    page.names["Result_RevisedFrom"] = Area(page.row, 1, page.row, 1)
    page.advance()
    page.gap()
    before = float(revision.before.total_cost.sum())
    page.key_figures(
        [
            Figure(f"Before ({money.name})", before / money.size, styles.indian(2)),
            Figure(f"Now ({money.name})", result.total_cost / money.size, styles.indian(2)),
            Figure(
                f"Change ({money.name})",
                revision.cost_change / money.size,
                "+#,##0.00;-#,##0.00;0.00",
            ),
        ],
        ((0, 1), (2, 4), (5, 6)),
    )
    page.gap()
    for sentence in revision.sentences():
        page.text(sentence)
    change = revision.change[rows]
    largest = [mw[abs(mw).argmax()] for mw in change]
    page.gap()
    page.heading("By source")
    by_source = [
        Column("Source", [revision.names[row] for row in rows], styles.TEXT),
        numbers("Before (MWh)", revision.old[rows].sum(axis=1) * timeline.hours, styles.GRID_MW),
        numbers("Now (MWh)", revision.new[rows].sum(axis=1) * timeline.hours, styles.GRID_MW),
        numbers(
            "Change (MWh)",
            (revision.new - revision.old)[rows].sum(axis=1).round(6) * timeline.hours,
            replace(CHANGE, bold=True),
        ),
        numbers("Largest change (MW)", largest, CHANGE),
        Column("First block changed", [blocks[np.flatnonzero(mw)[0]] for mw in change], BLOCK),
        Column("Blocks changed", [int(np.count_nonzero(mw)) for mw in change], BLOCK),
    ]
    page.table(table_of(by_source), name="Result_Revision")
    if revision.first:
        page.gap()
        page.text("The gap compares only schedules with the same earlier blocks.", styles.FOOTNOTE)
    return page.sheet("revision", "Revision", gridlines=False, landscape=False)


def _blocks_sheet(revision: Revision) -> Sheet:
    case, change = revision.result.case, revision.change
    columns = [numbers(revision.names[row], change[row], CHANGE) for row in revision.changed]
    table = table_of([*time_and_block(case.timeline), *columns])
    moved = [table.rows[period] for period in np.flatnonzero(change.any(axis=0))]
    return table_sheet(
        "revised_blocks",
        "Revised blocks",
        replace(table, rows=moved),
        title="Change in MW, by block",
        caption=caption(case),
        name="Result_RevisedBlocks",
        if_empty="No block changes.",
    )
