"""A book's cells to a Case, or to every problem with them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from ucp_xl.case import Case, Floats, Options, Timeline
from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.limits import MAX_SOURCE_PERIODS, MAX_SOURCES
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.cells.words import listed
from ucp_xl.inputs.assemble import span as spans
from ucp_xl.inputs.assemble.case import Inputs, build_case
from ucp_xl.inputs.assemble.lives import candidates, warn_of_absences
from ucp_xl.inputs.assemble.network import check_own_area, mentioned_areas
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.assemble.trade import inflow_header
from ucp_xl.inputs.changes import Change, with_changes
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.declared.over_time import DEMAND
from ucp_xl.inputs.fields import SOURCE_TABLES, TABLES
from ucp_xl.inputs.reading import Reading
from ucp_xl.inputs.tables.columns import Column
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.namesakes import is_namesake, warn_of_strays
from ucp_xl.inputs.tables.passed_over import report_passed_over
from ucp_xl.inputs.tables.records import Record, Records
from ucp_xl.inputs.tables.series import Series
from ucp_xl.inputs.tables.setting_values import read_settings, setting_cells
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.inputs.tables.trade_blocks import is_by_block, read_trade_blocks
from ucp_xl.inputs.tables.unread_columns import holds_figures


def read_book(
    book: Book,
    overrides: Mapping[str, object] | None = None,
    changes: Sequence[Change] = (),
    *,
    areas: bool = False,
) -> Reading:
    """Raises InputError. `overrides` replace settings, in their units; None blanks one.

    `changes` then replace settings and sources' cells. Only a caller that says `areas` is given
    a case of several, so that none takes them for one.
    """
    log = Findings()
    reader = TableReader(book, log)
    inputs = with_changes(_read_inputs(book, reader, overrides or {}, log), changes, log)
    settings, span = inputs.settings, None
    if inputs.demand and not settings.faulty & {"start", "days", "period"}:
        dated = next((s for s in (inputs.profiles, inputs.market) if s and s.dated), None)
        demand = spans.dated_demand(inputs.demand, settings, dated, inputs.tables, log)
        inputs, span = replace(inputs, demand=demand), spans.span(demand, settings, log)
    if span is None:
        # The other tables can still be checked, over a stand-in period.
        inputs = replace(inputs, demand=None, profiles=None, market=None, trade_blocks=())
        span = Timeline(spans.UNDATED, 60, 1)
    _check_size(inputs.tables, span.periods, log)
    case = build_case(inputs, span, span, log)
    check_own_area(case, settings, log)
    reader.raise_problems()
    if case.areas and not areas:
        raise one_area_only(case)
    if not changes:
        warn_of_absences(inputs.tables, span, log)
    warn_of_strays(reader, log)
    report_passed_over(reader.finder, log)
    ahead = _look_ahead(inputs, span, log)
    options = Options(
        gap=settings["gap"] / 100,
        time_limit=settings["time_limit"],
        solver=settings["solver"].lower(),
        method=settings["method"],
        price_ceiling=settings["price_ceiling"] * KWH_PER_MWH,
    )
    regions = tuple(reader.regions.values())
    whole = None
    if candidates(inputs.tables, Findings()):
        whole = build_case(inputs, span, span, Findings(), every_source=True)
    notes, unnamed = tuple(log.notes), tuple(reader.unnamed)
    return Reading(case, options, notes, regions, unnamed, ahead, whole, inputs)


def one_area_only(case: Case, what: str = "This") -> InputError:
    names = listed(case.area_index.names, most=4)
    text = f"{what} works on one area only, and the workbook has {len(case.areas)}: {names}."
    return InputError([Place().problem(text)])


def read_table(book: Book, table: Table, log: Findings | None = None) -> Records | None:
    """Any declared table of records; None if the book lacks it. Raises InputError."""
    reader = TableReader(book, log or Findings())
    records = reader.records(table)
    reader.raise_problems()
    return records


def read_series(
    book: Book, table: Table, timeline: Timeline, names: Iterable[str] = ()
) -> dict[str, Floats] | None:
    """Any declared series over the timeline, by field key or source name, with NaN for a blank.

    None if the book lacks it. Raises InputError, also if it does not cover the timeline.
    """
    log = Findings()
    series = TableReader(book, log).series(table, Names(names))
    values = None
    if series:
        series = spans.dated_over(series, timeline, log)
        rows = spans.covering_rows(series, timeline, None, log)
        values = {key: series.over(rows, key) for key in series.values}
    log.raise_problems()
    return values


def setting_columns(book: Book) -> dict[str, Column]:
    """The cell of each setting that has a row, by key, as a column of one. Raises InputError."""
    log = Findings()
    block = TableReader(book, log).block(TABLES["Settings"])
    columns = setting_cells(block, log) if block and block.height else {}
    log.raise_problems()
    return columns


def _read_inputs(
    book: Book, reader: TableReader, overrides: Mapping[str, object], log: Findings
) -> Inputs:
    settings = read_settings(book, reader.block(TABLES["Settings"]), overrides, log)
    trade_blocks = [read_trade_blocks(book, reader, "TradeBlocks", log)]
    rows: dict[str, list[Record]] = {n: [] for n, t in TABLES.items() if t.layout == "records"}
    for name in rows:
        has_areas = any(row["area"] for table in SOURCE_TABLES for row in rows[table])
        if is_namesake(book, reader, TABLES[name], has_areas, log):
            continue
        if name == "Trades" and is_by_block(book, reader):
            trade_blocks.insert(0, read_trade_blocks(book, reader, name, log))
        else:
            rows[name] += reader.records(TABLES[name]) or ()
    tables = Tables(rows, frozenset(reader.failed))
    _check_size(tables, 1, log)
    tables.check_unique(log)
    inflows = [inflow_header(row["name"]) for row in rows["Storage"]]
    names = tables.addresses(*tables.cappable, also=inflows) if tables.complete else None
    demand = reader.series(TABLES["Demand"], _areas_in_demand(book, tables))
    market = reader.series(TABLES["Market"])
    profiles = reader.series(TABLES["Availability"], names)
    for needed, present in (
        (("Generators", "Contracts"), rows["Generators"] or rows["Contracts"]),
        (("Demand",), demand),
    ):
        if not present and not reader.failed.intersection(needed):
            _report_absent(needed, reader, log)
    return Inputs(tables, settings, demand, profiles, market, tuple(filter(None, trade_blocks)))


def _areas_in_demand(book: Book, tables: Tables) -> Names:
    """With no Lines, the zones beside a whole Demand are its parts, and not islands."""
    areas = mentioned_areas(tables)
    if (
        areas
        and not tables.rows["Lines"]
        and (block := TableReader(book, Findings()).block(DEMAND))
    ):
        totals = (s for s in block.strips if matches(s.header, [DEMAND.field("demand")]))
        return Names(() if any(map(holds_figures, totals)) else areas)
    return Names(areas)


def _report_absent(needed: tuple[str, ...], reader: TableReader, log: Findings) -> None:
    either = listed(needed, "or")
    if empty := [reader.regions[name] for name in needed if name in reader.regions]:
        place = Place(empty[0].sheet, empty[0].top + 1, empty[0].left)
        log.error(place, f"{empty[0].name} has no rows; expected some under its header.")
        return
    headers = listed(field.header for field in TABLES[needed[0]].fields if field.required)
    text = (
        f"There is no {either} table. Select it with its header row ({headers}), and type "
        f"{needed[0]} in the Name Box."
    )
    log.error(Place(), text)


def _check_size(tables: Tables, periods: int, log: Findings) -> None:
    sources = sum(len(tables.rows[name]) for name in SOURCE_TABLES)
    if sources > MAX_SOURCES:
        log.error(Place(), f"There are {sources:,} sources; the most is {MAX_SOURCES:,}.")
    elif sources * periods > MAX_SOURCE_PERIODS:
        text = (
            f"{sources:,} sources over {periods:,} periods is too much; the most is "
            f"{MAX_SOURCE_PERIODS:,} multiplied together. Set fewer Days or a longer Period."
        )
        log.error(Place(), text)
    else:
        return
    log.raise_problems()


def _look_ahead(inputs: Inputs, span: Timeline, log: Findings) -> Case | None:
    hours = inputs.settings["look_ahead"]
    if not span.whole_periods(hours) or not inputs.demand:
        return None
    wanted = replace(span, periods=span.periods + span.whole_periods(hours))
    needed: list[tuple[Series, str | None]] = [(inputs.demand, "demand")]
    if inputs.profiles:
        needed.append((spans.dated_over(inputs.profiles, wanted, Findings()), None))
    timeline = spans.with_look_ahead(span, hours, needed)
    place, reach = inputs.settings.place("look_ahead"), timeline.periods - span.periods
    if timeline != wanted:
        text = (
            f"Look-ahead is {hours:g} h, but Demand or Availability runs only "
            f"{reach * span.hours:g} h past the span, and no more is used."
        )
        log.warn(place, text)
    if not reach:
        return None
    further = Findings()
    ahead = build_case(inputs, span, timeline, further)
    if further.problems:
        log.warn(place, f"Look-ahead is not used, because of {next(iter(further.problems))}")
        return None
    return ahead
