"""Places overhauls where they add the least unserved energy."""

from dataclasses import replace

from ucp_xl.cells.findings import Findings
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.adequacy.assessor import open_assessor
from ucp_xl.jobs.studies.adequacy.findings import assumptions, percent, risk_figures
from ucp_xl.jobs.studies.adequacy.fleet import Fleet
from ucp_xl.jobs.studies.adequacy.reading import read_fleet
from ucp_xl.jobs.studies.adequacy.risk import Risk
from ucp_xl.jobs.studies.maintain.outages import add_outages
from ucp_xl.jobs.studies.maintain.outlook import Outlook
from ucp_xl.jobs.studies.maintain.overhauls import Days, read_overhauls
from ucp_xl.jobs.studies.maintain.search import Search
from ucp_xl.jobs.studies.maintain.sheet import Placed, overhaul_sheets
from ucp_xl.jobs.studies.shared.batch import StudyError
from ucp_xl.jobs.studies.shared.session import outcome
from ucp_xl.results.wording import counted, day, listed, number

_SEARCHED = "The dates come from a search, and are not proven to be the best."
_SIMPLIFIED = (
    " The search and the margin take all areas as one, and spend stores and limited energy on the "
    "peaks. The unserved energy shown is worked in full."
)


def run(request: Request) -> Outcome:
    reading, log = read_fleet(request), Findings()
    fleet, case, settings = reading.whole, reading.whole.case, reading.settings
    days = Days(case.timeline)
    overhauls = read_overhauls(request.book, reading.book.every_source, case, days, log)

    def report(done: float) -> None:
        request.progress("Placing the overhauls", round(done, 2))
        if request.cancelled():
            raise StudyError("Cancelled before the overhauls were placed.")

    with open_assessor(request, fleet) as assessor:
        outlook, at_once = Outlook(fleet, days), settings["overhauls_at_once"]
        search = Search(overhauls, at_once and round(at_once), days, outlook, report)
        plan = search.best()
        before, after = assessor.risk(fleet), assessor.risk(fleet.without(search.out(plan)))
    placed = [Placed(overhaul, plan[n], days) for n, overhaul in enumerate(overhauls)]
    new = _not_yet_out(placed, fleet, log)
    lines = _lines(len(placed), before, after, settings["lolp_target"] / 100)
    edits = []
    if request.arguments.get("apply") and new:
        edits = add_outages(request.book, [each.row for each in new])
        lines.append(f"Added {counted(len(new), 'row')} to Outages. Clear them from Maintenance.")
    warnings = [*log.warnings, *reading.warnings(sampled=bool(assessor.samples))]
    simplified = fleet.reasons_to_sample or case.areas
    assumed = [_SEARCHED + (_SIMPLIFIED if simplified else ""), *assumptions(fleet, assessor)]
    margins = outlook.margin_mw([]), outlook.margin_mw(search.out(plan))
    dates = [
        {
            "name": name,
            "from": first.isoformat("T", "minutes"),
            "back_at": back.isoformat("T", "minutes"),
        }
        for name, first, back in (each.row for each in placed)
    ]
    figures = {
        "overhauls": dates,
        "before": risk_figures(fleet, before),
        "after": risk_figures(fleet, after),
        "assumptions": assumed,
    }
    sheets = overhaul_sheets(case, placed, margins, lines, warnings, assumed)
    told = outcome(
        case, assessor.batch, sheets=sheets, lines=lines, warnings=warnings, figures=figures
    )
    return replace(told, edits=edits)


def _not_yet_out(placed: list[Placed], fleet: Fleet, log: Findings) -> list[Placed]:
    """A source that is out anyway is overhauled for nothing, which the user may not have meant."""
    idle = [
        each
        for each in placed
        if not fleet.mw[each.overhaul.row, each.days.periods(each.start, each.overhaul.days)].any()
    ]
    if idle:
        which = listed([f"{each.overhaul.name} from {day(each.row[1])}" for each in idle])
        text = (
            f"These overhauls fall where the source is out anyway, and need no row in Outages: "
            f"{which}. To keep one clear of those days, set its Earliest or Latest."
        )
        log.warn(idle[0].overhaul.place, text)
    return [each for each in placed if each not in idle]


def _lines(count: int, before: Risk, after: Risk, target: float) -> list[str]:
    lines = [
        f"With {counted(count, 'overhaul')} placed, the expected unserved energy is "
        f"{number(after.eens_mwh)} MWh. With none, it is {number(before.eens_mwh)} MWh.",
        f"LOLP goes from {percent(before.lolp)} to {percent(after.lolp)}, against a target of "
        f"{percent(target)}.",
    ]
    if before.intervals and after.intervals:
        was, now = (
            " to ".join(map(number, each[1])) for each in (before.intervals, after.intervals)
        )
        lines.append(f"With 95% confidence, that is {now} MWh, and {was} MWh with none.")
    return lines
