"""The spans' weighted totals beside those of the whole year."""

from collections.abc import Sequence
from dataclasses import dataclass

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Sheet
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.report.table import Column, table_of
from ucp_xl.results.totals import UNMET, Totals
from ucp_xl.results.wording import number, rupees


@dataclass(frozen=True)
class Estimate:
    scenario: str
    spans: Totals
    whole: Totals

    def __str__(self) -> str:
        off = self.spans.total_cost - self.whole.total_cost
        percent = round(100 * (kit.fraction(abs(off), self.whole.total_cost) or 0), 2)
        return (
            f"By the spans, scenario {self.scenario} costs {rupees(self.spans.total_cost)}: "
            f"{number(percent, 2)}% {'more' if off > 0 else 'less'} than when solved whole."
        )


def estimates_sheet(estimates: Sequence[Estimate], caption: str) -> Sheet:
    page = kit.titled_page((36, *[14] * 5), "The spans beside the whole", caption)
    for estimate in estimates:
        scale = kit.fine_scale([estimate.whole.total_cost])
        labels = [f"Total cost ({scale.name})", f"Without fixed charges ({scale.name})"]
        labels += ["Demand served (MWh)", *(f"{unmet.label} (MWh)" for unmet in UNMET.values())]
        spans, whole = (
            [of.total_cost / scale.size, of.variable_cost / scale.size]
            + [getattr(of, key) for key in ("served_mwh", *UNMET)]
            for of in (estimate.spans, estimate.whole)
        )
        errors = [kit.fraction(a - b, b) for a, b in zip(spans, whole, strict=True)]
        columns = [
            Column("Figure", labels, styles.TEXT),
            kit.figures("Spans", spans, kit.SIGNED_MWH),
            kit.figures("Whole", whole, kit.SIGNED_MWH),
            kit.figures("Error", errors, kit.FINE_PERCENT),
        ]
        page.text(str(estimate))
        page.table(table_of(columns), name=f"Study_SpansError_{estimate.scenario}")
        page.gap()
    return page.sheet("study_spans_error", "Study spans error", gridlines=False, landscape=False)
