"""The evidence behind a schedule: what is short, the proof, the audit and notes on the inputs."""

from collections.abc import Mapping
from dataclasses import replace

from ucp_xl.case import Case
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Sheet, Style, Value
from ucp_xl.report.captions import caption
from ucp_xl.report.fit import row_height
from ucp_xl.report.layout import Page
from ucp_xl.report.table import Column, table_of
from ucp_xl.results.audit import RULES
from ucp_xl.results.purchases import has_terms
from ucp_xl.results.result import Result
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.wording import number

_WIDTHS = (27, 10, 12, 19, 19, 50)
SHORTFALLS_NAME = "Result_Shortfalls"
_ENDINGS = {
    "gap": "The search finished",
    "time limit": "It reached the time limit",
    "cancelled": "It was cancelled",
    "crash": "The solver stopped unexpectedly",
    "merit": "Merit order needs no search",
}


def checks_sheet(result: Result) -> Sheet:
    page = Page(_WIDTHS)
    page.title("Checks", caption(result.case))
    for section in (_shortfalls, _search, _notes, _audit):
        page.gap()
        section(page, result)
    return page.sheet("checks", "Checks", gridlines=False, landscape=False)


def _shortfalls(page: Page, result: Result) -> None:
    page.heading("What could not be met")
    spells, time = result.shortfalls, result.case.timeline.time
    if not spells:
        page.text("There is no shortage, surplus, reserve shortfall or curtailment.")
        return
    centred = replace(styles.TIME, align="center")
    table = table_of(
        [
            Column("What", [s.title for s in spells], styles.WRAPPED),
            Column("Peak (MW)", [s.peak_mw for s in spells], styles.TENTHS),
            Column("In all (MWh)", [s.mwh for s in spells], styles.TENTHS),
            Column("From", [time(s.first) for s in spells], centred),
            Column("Until", [time(s.stop) for s in spells], centred),
            Column("Why", [s.why or None for s in spells], styles.WRAPPED),
        ]
    )
    page.table(table, name=SHORTFALLS_NAME)


def _search(page: Page, result: Result) -> None:
    options, gap = result.options, result.gap
    rupees = replace(styles.WRAPPED, number_format=styles.WHOLE.number_format)
    percent = replace(styles.WRAPPED, number_format="0.0000%")
    merit = result.ending == "merit"
    method = "Merit order" if merit else f"Least cost, with {options.solver.upper()}"
    proof = "Feasible: it keeps every rule, but is not proven within the gap asked for"
    if result.status == "optimal":
        proof = "Optimal: proven within the gap asked for"
    page.heading("The search")
    _pair(page, "Method", method)
    _pair(page, "Status", proof)
    _pair(page, "Objective (Rs)", result.objective, rupees)
    _pair(page, "Of which penalties (Rs)", float(result.costs.penalties.sum()), rupees)
    _pair(page, "Lower bound (Rs)", "None proven" if result.bound is None else result.bound, rupees)
    _pair(page, "Gap", "Not known" if gap is None else gap, percent)
    _pair(page, "Gap asked for", options.gap, percent)
    _pair(page, "How it ended", _ENDINGS[result.ending])
    _pair(page, "Time taken (s)", result.seconds, replace(styles.WRAPPED, number_format="0.0"))
    if isinstance(ahead := result.figures.get("look_ahead"), Mapping):
        text = (
            f"Planned with {number(ahead['hours'], 2)} h of look-ahead. The costs are for the span "
            "only. The status and the gap cover the look-ahead too."
        )
        _pair(page, "Look-ahead", text)
    page.text(
        "The objective is the cost that scheduling can change, plus penalties. It leaves out fixed "
        "charges and must-take energy. The gap is the most that any other schedule could save, as "
        "a share of the objective.",
        styles.FOOTNOTE,
    )


def _notes(page: Page, result: Result) -> None:
    page.heading("How the inputs were read")
    if not result.notes:
        page.text("Nothing to note.")
    for note in sorted(result.notes, key=lambda note: not note.warning):
        _pair(page, note.where, note.text, styles.WARNING if note.warning else styles.WRAPPED)


def _audit(page: Page, result: Result) -> None:
    page.heading("The audit")
    page.text(
        "The schedule keeps each of these rules. A check that is independent of the solver tested "
        f"every period, to within {number(TOLERANCE_MW)} MW.",
        styles.ALL_CLEAR,
    )
    for rule in _rules_in_use(result.case):
        _pair(page, rule.capitalize(), RULES[rule])


def _rules_in_use(case: Case) -> list[str]:
    """Those that mean something to a planner with this case."""
    used = dict.fromkeys(("shape", "finite", "slack"), False) | {
        "order": bool(case.orders),
        "minimum drawal": has_terms(case),
        "contract ramp": has_terms(case),
        "minimum on": any(contract.min_on for contract in case.contracts),
        "minimum off": any(contract.min_off for contract in case.contracts),
        "light-up": any(unit.too_soon is not None for unit in case.units),
        "energy limit": bool(case.budgets),
        **dict.fromkeys(("share", "no trade"), case.alone is not None),
        **dict.fromkeys(("flow limit", "area shortage"), bool(case.lines)),
        "flow law": any(line.reactance for line in case.lines),
        "exchange": case.market is not None,
        "import limit": case.import_limit_mw is not None,
        **dict.fromkeys(("storage power", "storage level", "final level"), bool(case.storage)),
    }
    return [rule for rule in RULES if used.get(rule, True)]


def _pair(page: Page, label: str, value: Value, style: Style = styles.WRAPPED) -> None:
    page.put(label or None, replace(styles.CAPTION, wrap=True))
    page.put(value, style, 1, len(_WIDTHS) - 1)
    page.advance(row_height([label, value], [_WIDTHS[0], sum(_WIDTHS[1:])]))
