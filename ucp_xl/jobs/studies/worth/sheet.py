"""What each source is worth, on one sheet."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Chart, Series, Sheet
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.jobs.studies.shared.batch import Failure
from ucp_xl.jobs.studies.shared.study import Study
from ucp_xl.jobs.studies.worth.verdict import VERDICTS, Worth
from ucp_xl.report.kit import series
from ucp_xl.report.layout import Page
from ucp_xl.report.table import Column, Table, table_of
from ucp_xl.results.totals import NOTICED_MWH, UNMET, Totals
from ucp_xl.results.wording import listed, number, rate, rupees

KEY = "study_worth"
_WIDTHS = (14, 14, 11, 13, 11, 11, 13, 13, 11, 11, 13, 20, 11, 15)
_MOST_OF_A_YEAR = 0.9


def worth_lines(worths: Sequence[Worth | Failure]) -> list[str]:
    solved = [worth for worth in worths if isinstance(worth, Worth)]
    lines = [_candidate_in_words(worth) for worth in solved if worth.candidate]
    for verdict, meaning in VERDICTS.items():
        if alike := [worth for worth in solved if worth.verdict == verdict and not worth.candidate]:
            names = listed([worth.name for worth in alike], 6)
            why = _figures_in_words(alike[0]) if len(alike) == 1 else meaning
            lines.append(f"{verdict.capitalize()}: {names}. {why}")
    return lines


def _candidate_in_words(worth: Worth) -> str:
    saves, fixed = worth.break_even, worth.a_year(worth.fixed_charge)
    if saves is None or fixed is None:
        return f"{worth.name} cannot be judged: its life is outside the days studied."
    text = f"{worth.verdict.capitalize()}: the candidate {worth.name}. "
    if saves > 0:
        text += (
            f"It would save {rupees(saves)} a year, and breaks even at that fixed charge. "
            f"Its fixed charge is {rupees(fixed)} a year."
        )
    else:
        text += f"It would add {rupees(-saves)} a year, before any fixed charge."
    if worth.in_doubt:
        text += f" {VERDICTS[worth.verdict]}"
    return f"{text} {worth.difference.unmet_sentence('Without it, ')}".strip()


def _figures_in_words(worth: Worth) -> str:
    if not worth.years:
        return VERDICTS[worth.verdict]
    if worth.needed:
        return worth.difference.unmet_sentence("Without it, ")
    fixed = rupees(worth.fixed_charge)
    if worth.saves < 0:
        text = f"It adds {rupees(-worth.saves)} to the variable cost. Its fixed charge is {fixed}."
    else:
        text = f"It saves {rupees(worth.saves)} against a fixed charge of {fixed}."
    return f"{text} {VERDICTS[worth.verdict]}" if worth.in_doubt else text


def worth_warnings(base: Totals, worths: Sequence[Worth | Failure]) -> list[str]:
    """The table shows only differences, which would hide a case that is already short."""
    solved = [worth for worth in worths if isinstance(worth, Worth)]
    candidates = [worth for worth in solved if worth.candidate]
    under = "With no candidate built" if candidates else "Even with every source"
    warnings = [
        f"{under}, {unmet.noun} is {number(mwh)} MWh."
        for key, unmet in UNMET.items()
        if (mwh := getattr(base, key)) > NOTICED_MWH
    ]
    warnings += [
        f"Without {worth.name}: {missed}"
        for worth in solved
        if (missed := worth.difference.missed_sentence())
    ]
    for years in sorted({w.years for w in candidates if 0 < w.years < _MOST_OF_A_YEAR}):
        names = listed([worth.name for worth in candidates if worth.years == years])
        warnings.append(
            f"For {names}, the figures for a year are scaled up from {number(100 * years, 1)}% of "
            "one. To judge a candidate, study weeks from every season, within its life."
        )
    return warnings


def worth_sheet(study: Study, worths: Sequence[Worth | Failure], warnings: Sequence[str]) -> Sheet:
    def each(value: Callable[[Worth], float | None]) -> list[float | None]:
        return [value(worth) if isinstance(worth, Worth) else None for worth in worths]

    def unmet(label: str, key: str) -> Column:
        mwh = each(lambda w: w.difference.unmet_mwh[key])
        return kit.figures(f"{label} (MWh)", mwh, kit.SIGNED_MWH)

    solved = [worth for worth in worths if isinstance(worth, Worth)]
    scale = kit.fine_scale(rs for w in solved for rs in (w.saves, w.fixed_charge))
    names = [w.name if isinstance(w, Worth) else w.label for w in worths]
    table = table_of(
        [
            Column("Source", names, styles.TEXT),
            kit.money("Variable cost with", each(lambda w: w.difference.base.variable_cost), scale),
            kit.money(
                "Variable cost without", each(lambda w: w.difference.other.variable_cost), scale
            ),
            kit.money("Saves", each(lambda w: w.saves), scale),
            kit.money("Fixed charge", each(lambda w: w.fixed_charge), scale),
            kit.money("Net worth", each(lambda w: w.net), scale, replace(kit.SIGNED, bold=True)),
            kit.money("Gaps", each(lambda w: w.difference.gaps_rs), scale),
            unmet("More demand not met", "shortage_mwh"),
            unmet("More reserve short", "reserve_shortfall_mwh"),
            unmet("More curtailed", "curtailed_mwh"),
            unmet("More surplus", "surplus_mwh"),
            unmet("More down reserve short", "down_reserve_shortfall_mwh"),
            Column(
                "Verdict",
                [w.verdict.capitalize() if isinstance(w, Worth) else "Not solved" for w in worths],
                kit.REMARK,
            ),
            Column("In service", [_in_service(worth) for worth in worths], kit.REMARK),
            kit.figures(
                f"Break-even fixed charge ({scale.name}/year)",
                each(lambda w: None if w.needed and not w.candidate else w.break_even),
                kit.SIGNED,
                scale.size,
            ),
        ]
    )
    page = kit.titled_page(
        (kit.name_width(names), *_WIDTHS), "What each source is worth", study.caption
    )
    for line in worth_lines(worths):
        page.text(line)
    kit.warn(page, warnings)
    page.gap()
    rows = page.table(table, name="Study_Worth")
    page.gap()
    _charts(page, table, rows, solved, scale)
    price = study.unserved_price
    page.text(
        "Net worth is what a source saves in variable cost, less its fixed charge for this span. "
        "Each row removes one source, or adds one that is not in service, so do not add the rows: "
        "of two spare units, one may be needed once the other has gone."
        + ("" if price is None else f" Variable cost counts unserved energy at {rate(price)}."),
        styles.FOOTNOTE,
    )
    return page.sheet(KEY, "Worth", gridlines=False, landscape=False)


def _in_service(worth: Worth | Failure) -> str | None:
    return None if isinstance(worth, Failure) else "No" if worth.candidate else "Yes"


def _charts(
    page: Page, table: Table, rows: Area, solved: Sequence[Worth], scale: styles.Scale
) -> None:
    """The needed sources, which come first, are drawn by what goes short and not by money."""

    def bars(of: Area, colours: dict[str, str], unit: str) -> list[Series]:
        return [
            series(KEY, of, table.header.index(f"{label} ({unit})"), label, colour)
            for label, colour in colours.items()
        ]

    needed = sum(worth.needed for worth in solved)
    if needed:
        colours = {
            "More demand not met": styles.RED,
            "More reserve short": kit.PALE_ORANGE,
            "More down reserve short": kit.PALE_BLUE,
        }
        short = bars(replace(rows, bottom=rows.top + needed - 1), colours, "MWh")
        title = "Needed: what goes short without each"
        page.draw(Chart(kind="column", title=title, series=short, y_title="MWh"))
    if needed < len(solved):
        others = replace(rows, top=rows.top + needed, bottom=rows.top + len(solved) - 1)
        money = bars(others, {"Saves": kit.BLUE, "Fixed charge": kit.ORANGE}, scale.name)
        title = "What each saves, against its fixed charge"
        page.draw(Chart(kind="column", title=title, series=money, y_title=scale.name))
