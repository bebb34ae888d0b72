"""The year's study."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from ucp_xl.case import Case, Options, Unit
from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.sheet import Sheet
from ucp_xl.cells.times import parse_moment, to_datetime
from ucp_xl.cells.words import Unreadable
from ucp_xl.inputs.reader import read_book
from ucp_xl.inputs.reading import Reading
from ucp_xl.inputs.tables.names import Names
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.compare.saving import NoSaving
from ucp_xl.jobs.studies.compare.sheets import saving_sheets
from ucp_xl.jobs.studies.shared.batch import Batch, Failure, Task
from ucp_xl.jobs.studies.shared.kit import span_caption
from ucp_xl.jobs.studies.shared.long_run import long_run_of
from ucp_xl.jobs.studies.shared.long_run_sheet import long_run_sheet
from ucp_xl.jobs.studies.shared.session import labelled, open_batch, outcome, study_warnings
from ucp_xl.jobs.studies.shared.study import ALL_OF_DEMAND, Study, read_study
from ucp_xl.jobs.studies.year.against_spans import Estimate, estimates_sheet
from ucp_xl.jobs.studies.year.curve_sheet import curve_sheet
from ucp_xl.jobs.studies.year.days_sheet import day_sheets
from ucp_xl.jobs.studies.year.months_sheet import months_sheet
from ucp_xl.jobs.studies.year.scenarios import (
    LONG_DAYS,
    Scenario,
    days_in,
    long_span_options,
    study_year,
)
from ucp_xl.jobs.studies.year.stations import stations_sheet
from ucp_xl.jobs.studies.year.summary_sheet import year_lines, year_sheet
from ucp_xl.results.totals import totals_of
from ucp_xl.results.wording import span

# The paper charts 1 July and 1 January.
_PAPERS_DAYS = ((7, 1), (1, 1))


def run(request: Request) -> Outcome:
    study = read_study(request, _read_whole)
    reading, case = study.reading, study.reading.case
    cases, whole_profiles = _scenario_cases(request, reading)
    days = _chart_days(case, request.arguments.get("chart_day") or ())
    unit = _chart_unit(case, request.arguments.get("unit"))

    def options_for(part: Case) -> Options:
        if days_in(case.timeline) <= LONG_DAYS:
            return reading.options
        flags = request.overrides.keys() & {"gap", "time_limit"}
        given = {key: getattr(reading.options, key) for key in flags}
        return replace(long_span_options(reading.options, part), **given)

    with open_batch(request) as batch:
        scenarios = study_year(cases, options_for, batch)
        estimates = _estimates(study, scenarios, batch)
    scenarios = [
        replace(s, untaken_mwh=_offered_mwh(whole_profiles) - _offered_mwh(s.whole.case))
        for s in scenarios
    ]
    request.progress("Drawing the sheets", None)
    warnings = [*study_warnings(reading, batch), *study.warnings]
    for scenario in scenarios:
        warnings += labelled(f"Scenario {scenario.name}", scenario.whole)
    charts, chart_data = day_sheets([scenario.whole for scenario in scenarios], days)
    savings, periods = zip(*map(_saving_sheets, scenarios), strict=True)
    caption = span_caption(case)
    runs = [(f"Scenario {s.name}", long_run_of(s.whole)) for s in scenarios]
    sheets = [
        year_sheet(scenarios, warnings),
        months_sheet(scenarios),
        charts,
        *(stations_sheet(scenario.whole) for scenario in scenarios),
        *savings,
        long_run_sheet("Study", caption, runs),
        *([curve_sheet(unit, _square_term(reading, unit), case.title)] if unit else []),
        *([estimates_sheet(estimates, caption)] if estimates else []),
        *periods,
        chart_data,
    ]
    figures = {scenario.name: scenario.figures() for scenario in scenarios}
    for estimate in estimates:
        figures[estimate.scenario]["by_spans"] = estimate.spans.figures()
    found = outcome(
        case,
        batch,
        sheets=sheets,
        lines=[*year_lines(scenarios), *map(str, estimates)],
        warnings=warnings,
        figures={"scenarios": figures},
    )
    return study.finished(found)


def _read_whole(book: Book, overrides: Mapping[str, object]) -> Reading:
    return read_book(book, {**ALL_OF_DEMAND, "scenario": "A", **overrides}, areas=True)


def _scenario_cases(request: Request, reading: Reading) -> tuple[list[Case], Case]:
    """The cases to solve, and scenario A's case even if it is not one of them."""
    other = "B" if reading.case.scenario == "A" else "A"
    both = [reading.case, _read_whole(request.book, {**request.overrides, "scenario": other}).case]
    a, b = sorted(both, key=lambda case: case.scenario)
    if "scenario" in request.overrides or _offered_mwh(a) == _offered_mwh(b):
        return [reading.case], a
    return [a, b], a


def _estimates(study: Study, scenarios: Sequence[Scenario], batch: Batch) -> list[Estimate]:
    if not study.sample.spans:
        return []
    options = study.reading.options
    tasks = [Task.least_cost(f"Scenario {s.name}", s.whole.case, options) for s in scenarios]
    return [
        Estimate(scenario.name, totals, totals_of(scenario.whole))
        for scenario, totals in zip(scenarios, study.sample.solve_totals(batch, tasks), strict=True)
        if not isinstance(totals, Failure)
    ]


def _square_term(reading: Reading, unit: Unit) -> float:
    """Cost c, or 0 if the unit's curve was not made from it."""
    assert reading.inputs
    tables = reading.inputs.tables
    if unit.name in dict(tables.about("CostCurves", ["Generators"], Findings())):
        return 0.0
    return next(
        float(row["c"] or 0) for row in tables.sound("Generators") if row["name"] == unit.name
    )


def _offered_mwh(case: Case) -> float:
    return float(sum(source.offered_mw.sum() for source in case.must_take)) * case.timeline.hours


def _saving_sheets(scenario: Scenario) -> list[Sheet]:
    saving = scenario.saving
    if isinstance(saving, NoSaving):
        return saving_sheets(saving, [str(saving.failure)], scenario.name)
    return saving_sheets(saving, labelled("Merit order", saving.merit), scenario.name)


def _chart_days(case: Case, typed: Sequence[str]) -> list[date]:
    timeline = case.timeline
    days = sorted({time.date() for time in timeline.times()})
    if not typed:
        papers = [day for day in days if (day.month, day.day) in _PAPERS_DAYS]
        return papers or [timeline.time(int(case.demand_mw.argmax())).date()]
    chosen = {text: _as_date(text) for text in typed}
    expected = f"expected a date from {span(timeline, 0, timeline.periods)}"
    if wrong := [text for text, day in chosen.items() if day not in days]:
        raise InputError(Problem(f"The day to chart is '{text}'; {expected}.") for text in wrong)
    return [day for day in days if day in chosen.values()]


def _as_date(text: str) -> date | None:
    try:
        midnight = parse_moment(text).day
    except Unreadable:
        return None
    return None if midnight is None else to_datetime(midnight).date()


def _chart_unit(case: Case, typed: str | None) -> Unit | None:
    if typed is None:
        return max(case.units, key=lambda unit: unit.max_mw, default=None)
    units = {unit.name: unit for unit in case.units}
    names = Names(units)
    if name := names.find(typed):
        return units[name]
    raise InputError([Problem(f"'{typed}' is not a unit in Generators.{names.suggestion(typed)}")])
