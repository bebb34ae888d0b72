"""What was really run, beside the least-cost way to have supplied the same."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Schedule
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Sheet, Style
from ucp_xl.jobs.desk.revision import movable
from ucp_xl.jobs.desk.sheets.columns import CHANGE
from ucp_xl.report.captions import caption
from ucp_xl.report.fit import row_height
from ucp_xl.report.kit import reading_sheet
from ucp_xl.report.layout import Figure, Page
from ucp_xl.report.table import Column, numbers, table_of
from ucp_xl.results.audit import Violation
from ucp_xl.results.costs import Costs
from ucp_xl.results.result import Result
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.wording import counted, number, rupees

_WIDTHS = (22, 16, 16, 16, 16, 16, 16)


@dataclass(frozen=True, eq=False)
class Hindsight:
    case: Case
    ran: Schedule
    costs: Costs
    violations: list[Violation]
    best: Result
    drawal_metered: bool = False

    @property
    def unmatched(self) -> Bools:
        """The periods in which the best schedule gives less than was supplied."""
        return self.best.costs.shortage_mw > TOLERANCE_MW

    def like_for_like(self, ran: Floats, best: Floats) -> Floats:
        """The best schedule's figures, but what ran where it falls short: that is no saving."""
        return np.where(self.unmatched, ran, best)

    @property
    def cost_by_source(self) -> tuple[Floats, Floats]:
        """Rs, actual then optimal, in the order of `movable`."""
        sides = self.costs, self.best.costs
        ran, best = (_energy_cost(self.case, costs) for costs in sides)
        paid = ran.sum(axis=1), self.like_for_like(ran, best).sum(axis=1)
        for total, costs in zip(paid, sides, strict=True):
            total[self.case.sources.units] += (costs.start + costs.shutdown).sum(axis=1)
        return paid

    @property
    def left_by_period(self) -> Floats:
        sides = self.costs, self.best.costs
        ran, best = (_energy_cost(self.case, costs) for costs in sides)
        switching = [(costs.start + costs.shutdown).sum(axis=0) for costs in sides]
        energy = (ran - self.like_for_like(ran, best)).sum(axis=0)
        return np.asarray(energy + switching[0] - switching[1])

    @property
    def left_on_table(self) -> float:
        return float(self.left_by_period.sum())

    @property
    def optimal_cost(self) -> float:
        return self.costs.total_cost - self.left_on_table

    @property
    def broken(self) -> dict[tuple[str, str], list[Violation]]:
        """By source and rule."""
        grouped: dict[tuple[str, str], list[Violation]] = {}
        for violation in self.violations:
            grouped.setdefault((violation.source, violation.rule), []).append(violation)
        return grouped

    def sentences(self) -> list[str]:
        left, best = self.left_on_table, self.best
        said = [f"What was run cost {rupees(self.costs.total_cost)}."]
        if left >= 0.5:
            said.append(f"The same supply could have cost {rupees(left)} less.")
        elif left > -0.5 or not self.violations:
            said.append("No cheaper way to give the same supply was found.")
        else:
            said.append(
                f"That is {rupees(-left)} less than the best schedule found within the rules."
            )
        if self.unmatched.any():
            said.append(
                f"The optimal schedule falls {number(best.mwh(best.costs.shortage_mw))} MWh short "
                f"of that supply in {counted(int(self.unmatched.sum()), 'block')}. Those blocks "
                "are costed as they were run."
            )
        if self.violations:
            rules = len({rule for _, rule in self.broken})
            said.append(
                f"It broke {counted(rules, 'rule')}, {counted(len(self.violations), 'time')}."
            )
        else:
            said.append("It broke no rule.")
        under = "Supply was under the workbook's demand by {} MWh."
        if not self.drawal_metered:
            under += " Import the metered drawal to see how much of that was overdrawal."
        for mw, text in (
            (self.costs.shortage_mw, under),
            (self.costs.surplus_mw, "Supply was over the workbook's demand by {} MWh."),
            (self.costs.reserve_shortfall_mw, "Reserve was short by {} MWh."),
            (self.costs.down_reserve_shortfall_mw, "Down reserve was short by {} MWh."),
        ):
            said += [text.format(number(best.mwh(mw)))] if best.mwh(mw) >= 0.05 else []
        return said

    def figures(self) -> dict[str, Any]:
        best = self.best
        return {
            "actual_cost": self.costs.total_cost,
            "optimal_cost": self.optimal_cost,
            "left_on_table": self.left_on_table,
            "gap_percent": None if best.gap is None else 100 * best.gap,
            "shortage_mwh": best.mwh(self.costs.shortage_mw),
            "surplus_mwh": best.mwh(self.costs.surplus_mw),
            "rules_broken": [
                {"source": source, "rule": rule, "times": len(found), "first": found[0].text}
                for (source, rule), found in self.broken.items()
            ],
        }


def actual_sheet(hindsight: Hindsight, warnings: list[str]) -> Sheet:
    total, left = hindsight.costs.total_cost, hindsight.left_on_table
    money, small = styles.money_scale(total), styles.money_scale(left)
    page = Page(_WIDTHS)
    page.title("Actual against optimal", caption(hindsight.case))
    page.gap()
    page.key_figures(
        [
            Figure(f"Actual ({money.name})", total / money.size, styles.indian(2)),
            Figure(
                f"Optimal ({money.name})", hindsight.optimal_cost / money.size, styles.indian(2)
            ),
            Figure(f"Could have saved ({small.name})", left / small.size, styles.indian(2)),
            Figure("Breaches", len(hindsight.violations), "#,##0", bool(hindsight.violations)),
        ],
        ((0, 0), (1, 2), (3, 4), (5, 6)),
    )
    page.gap()
    page.text(" ".join(hindsight.sentences()))
    for warning in warnings:
        page.text(warning, styles.WARNING)
    page.gap()
    _rules(page, hindsight)
    page.gap()
    _sources(page, hindsight, small)
    page.gap()
    page.text(
        "The optimal schedule is made with hindsight, and does not look past the span. It gives "
        "the same supply in each period, holds the same reserve, takes the same must-take energy "
        "and leaves the same energy in store. Neither cost has the deviation charge. "
        "Output below Min is costed at Min, and output above "
        "Max at Max. The figures use the inputs as they were when Actual was run.",
        styles.FOOTNOTE,
    )
    return reading_sheet(page, "hindsight", "Actual v optimal", "Result_Actual")


def _rules(page: Page, hindsight: Hindsight) -> None:
    broken = hindsight.broken
    table = table_of(
        [
            Column("Source", [source or "System" for source, _ in broken], styles.WRAPPED),
            Column("Rule", [rule.capitalize() for _, rule in broken], styles.WRAPPED),
            Column(
                "Times", [len(found) for found in broken.values()], Style(align="center", wrap=True)
            ),
            Column("The first", [None] * len(broken), styles.TEXT),
        ]
    )
    page.heading("Rules broken")
    rows = page.table(replace(table, rows=[]))
    last = len(_WIDTHS) - 1
    for cells, found in zip(table.rows, broken.values(), strict=True):
        for column, (cell, style) in enumerate(zip(cells[:3], table.styles, strict=False)):
            page.put(cell, style, column)
        page.put(found[0].text, styles.WRAPPED, 3, last)
        page.advance(row_height([*cells[:2], found[0].text], [*_WIDTHS[:2], sum(_WIDTHS[3:])]))
    page.names["Result_ActualRules"] = replace(rows, top=rows.top - 1, bottom=page.row - 1)
    end, page.row = page.row, rows.top - 1
    page.put(None, styles.HEADER, 4, last)
    page.row = end
    if not broken:
        page.text("None.", styles.ALL_CLEAR)


def _sources(page: Page, hindsight: Hindsight, money: styles.Scale) -> None:
    case, best = hindsight.case, hindsight.best
    (names, ran), ideal = movable(case, hindsight.ran), movable(case, best.schedule)[1]
    ideal = hindsight.like_for_like(ran, ideal)
    mwh = [mw.sum(axis=1) * case.timeline.hours for mw in (ran, ideal)]
    rs = [paid / money.size for paid in hindsight.cost_by_source]
    series = [*mwh, (mwh[0] - mwh[1]).round(6), *rs, (rs[0] - rs[1]).round(9)]
    labels = [
        f"{side} ({unit})"
        for unit in ("MWh", money.name)
        for side in ("Actual", "Optimal", "Excess")
    ]
    in_money = replace(CHANGE, number_format='+#,##0.00;-#,##0.00;"-"', bold=True)
    looks = [styles.GRID_MW, styles.GRID_MW, CHANGE, styles.HUNDREDTHS, styles.HUNDREDTHS, in_money]
    order = np.argsort(-abs(series[-1]), kind="stable")
    table = table_of(
        [
            Column("Source", [names[row] for row in order], styles.TEXT),
            *(
                numbers(h, values[order], look)
                for h, values, look in zip(labels, series, looks, strict=True)
            ),
        ]
    )
    page.heading("By source, without must-take and fixed charges")
    page.table(table, name="Result_Actual")
    page.total(["Total", *(float(values.sum()) for values in series)], table)


def _energy_cost(case: Case, costs: Costs) -> Floats:
    """Rs by source and period, without starts and stops."""
    paid = np.vstack([costs.running, costs.contract_energy + costs.ists]) + costs.carbon
    stores = np.zeros((len(case.storage), case.timeline.periods))
    traded = [costs.purchases - costs.sales] if case.market else []
    return np.vstack([paid, stores, *traded])
