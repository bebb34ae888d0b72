"""Duration curves, curtailment by source and starts by unit, for some cases side by side."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Chart, Series, Sheet, Style
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.jobs.studies.shared.long_run import LongRun
from ucp_xl.report.kit import series
from ucp_xl.report.table import Column, numbers, table_of

_COLOURS = (kit.BLUE, kit.ORANGE, "#5FBFA0", "#D1608F", kit.PALE_BLUE, "#7F7F7F")
_CHART_ROWS = 16
_PERCENTS = np.arange(101.0)
# Rs/kWh. A few hours at a penalty's price would flatten the rest of the curve.
_HIGHEST_DRAWN = 20


def long_run_sheet(name: str, caption: str, named: Sequence[tuple[str, LongRun]]) -> Sheet:
    """`name` is the study's. The charts are on top, and their tables under them."""
    key = f"study_{name.lower()}_long_run"
    cases, runs = zip(*named, strict=True)
    page = kit.titled_page((20, *[14] * max(9, 2 * len(runs))), "The long run", caption)
    top = page.row
    page.row += 2 * _CHART_ROWS

    def lines(rows: Area, first: int = 1) -> list[Series]:
        drawn = enumerate(zip(cases, _COLOURS, strict=False), first)
        return [series(key, rows, n, case, colour) for n, (case, colour) in drawn]

    def by_source(what: str, unit: str, each: list[dict[str, float]], style: Style) -> Area:
        every = dict.fromkeys(n for values in each for n in values)
        names = [n for n in every if any(values.get(n) for values in each)]
        columns = [
            numbers(f"{case} ({unit})", [values.get(n, 0.0) for n in names], style)
            for case, values in zip(cases, each, strict=True)
        ]
        kit.section(page, what if names else f"{what}: none")
        table = table_of([Column("Source", names, styles.TEXT), *columns])
        return page.table(table, name=f"Study_{name}{what.split()[0]}")

    loads = [run.exceeded(run.net_load_mw, _PERCENTS / 100) for run in runs]
    prices = [run.exceeded(run.price, _PERCENTS / 100) / KWH_PER_MWH for run in runs]
    hidden = _hidden_rows(prices)
    page.text(
        "A duration curve shows for what share of the time each level is reached. Net load is "
        "demand less the must-take power on offer. The price is the cost of one more kWh."
        + f" Its chart leaves out prices above Rs {_HIGHEST_DRAWN}/kWh." * bool(hidden)
        + f" The charts show the first {len(_COLOURS)} cases." * (len(runs) > len(_COLOURS)),
        styles.FOOTNOTE,
    )
    curtailed = [run.curtailed_mwh for run in runs]
    energy = styles.energy_scale(max((x for each in curtailed for x in each.values()), default=0))
    curtailed = [{n: mwh / energy.size for n, mwh in each.items()} for each in curtailed]
    cut = by_source("Curtailment by source", energy.name, curtailed, styles.TENTHS)
    starts = by_source("Starts by unit", "starts", [r.starts for r in runs], styles.WHOLE)
    kit.section(page, "Duration curves")
    columns = [
        numbers("Share of time (%)", _PERCENTS, replace(styles.WHOLE, align="left")),
        *(
            numbers(f"{c}: net load (MW)", mw, styles.WHOLE)
            for c, mw in zip(cases, loads, strict=True)
        ),
        *(
            numbers(f"{c}: price (Rs/kWh)", rs, kit.SIGNED)
            for c, rs in zip(cases, prices, strict=True)
        ),
    ]
    rows = page.table(table_of(columns), name=f"Study_{name}Durations")
    curve = Chart(
        kind="line",
        title="Net load",
        series=lines(rows),
        x_title="Share of time (%)",
        y_title="MW",
        y_format="#,##0",
        label_every=10,
    )
    priced = lines(replace(rows, top=rows.top + hidden), 1 + len(cases))
    page.row = top
    page.draw(curve, replace(curve, title="Price", series=priced, y_title="Rs/kWh", y_format="0.0"))
    page.row = top + _CHART_ROWS
    bars = [
        Chart(kind="column", title=title, series=lines(of), y_title=unit, from_zero=True)
        for title, of, unit in (("Curtailment", cut, energy.name), ("Starts", starts, "Starts"))
        if of.bottom >= of.top
    ]
    if bars:
        page.draw(*bars)
    return page.sheet(key, f"{name} long run", gridlines=False, landscape=False)


def _hidden_rows(prices: list[Floats]) -> int:
    """How many of the curves' first points are too high to draw, unless most are."""
    count = int((np.array(prices) > _HIGHEST_DRAWN).any(axis=0).sum())
    return count if count < len(_PERCENTS) / 2 else 0
