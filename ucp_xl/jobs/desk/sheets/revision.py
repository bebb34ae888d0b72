"""What a revision changed, by source and by block."""

from dataclasses import replace

import numpy as np

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Sheet
from ucp_xl.jobs.desk.blocks import block_numbers
from ucp_xl.jobs.desk.revision import NOTICED_MW, Revision
from ucp_xl.jobs.desk.sheets.columns import (
    BLOCK,
    CHANGE,
    revision_caption,
    revision_named,
    time_and_block,
)
from ucp_xl.report.captions import caption
from ucp_xl.report.kit import reading_sheet, table_sheet
from ucp_xl.report.layout import Figure, Page
from ucp_xl.report.table import Column, numbers, table_of


def revision_sheets(revision: Revision) -> list[Sheet]:
    return [_overview_sheet(revision), _blocks_sheet(revision)]


def _overview_sheet(revision: Revision) -> Sheet:
    result, rows = revision.result, revision.changed
    timeline = result.case.timeline
    blocks = block_numbers(timeline)
    page = Page([22.0] + [13.0] * 6)
    page.title(revision_named(result), caption(result.case))
    page.put("Takes effect at", styles.CAPTION)
    page.put(timeline.time(revision.first), styles.TIME, 1, 2)
    page.put("Revision", styles.CAPTION, 3)
    page.put(result.revision, BLOCK, 4)
    page.names["Result_RevisedFrom"] = Area(page.row, 1, page.row, 1)
    page.names["Result_RevisionNumber"] = Area(page.row, 4, page.row, 4)
    page.advance()
    page.gap()
    page.heading("What changed in the inputs")
    for sentence in revision.input_sentences():
        page.text(sentence)
    page.gap()
    page.key_figures(_key_figures(revision), ((0, 1), (2, 4), (5, 6)))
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
    return reading_sheet(page, "revision", "Revision", "Result_Revision")


def _key_figures(revision: Revision) -> list[Figure]:
    """A cost that falls only because less is supplied is never the headline."""
    now, change = revision.result.total_cost, revision.cost_change
    money, signed = styles.money_scale(now), "+#,##0.00;-#,##0.00;0.00"
    if revision.unmet_mwh < NOTICED_MW:
        return [
            Figure(f"Before ({money.name})", (now - change) / money.size, styles.indian(2)),
            Figure(f"Now ({money.name})", now / money.size, styles.indian(2)),
            Figure(f"Change ({money.name})", change / money.size, signed),
        ]
    cover = revision.cover()[0]
    money = styles.money_scale(abs(cover))
    return [
        Figure("More shortage (MWh)", revision.unmet_mwh, styles.indian(1), alarming=True),
        Figure(f"To cover it ({money.name})", cover / money.size, styles.indian(2)),
        Figure(f"Change with that ({money.name})", (change + cover) / money.size, signed),
    ]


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
        caption=revision_caption(revision.result),
        name="Result_RevisedBlocks",
        if_empty="No block changes.",
    )
