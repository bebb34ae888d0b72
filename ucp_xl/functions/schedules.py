"""Functions of a whole case: solve it, explain it, or judge a schedule typed for it."""

from typing import TYPE_CHECKING

from ucp_xl.cells.book import Cell, Rows
from ucp_xl.functions.declare import Answer, Argument, BadArgument, Value, function

if TYPE_CHECKING:
    from ucp_xl.functions.tables import GivenTables
    from ucp_xl.results.result import Result

FIGURES = ("objective", "total cost", "status", "gap", "warnings")
TABLES = (
    *("commitment", "dispatch", "segments", "costs", "sources", "starts"),
    *("flows", "area prices", "areas", "limits"),
)

_CASE = Argument(
    "table1",
    "An input table with its header row. Give Demand, and Generators or Contracts, at least.",
    kind="tables",
)
_SCHEDULE = Argument(
    "schedule",
    "A header row of Time and source names, then each source's MW in each period.",
    kind="range",
)


@function(
    "UCP_SOLVE",
    "Solves the tables, which it tells apart by their headers. Cells that ask about the same "
    "tables share one solve. If time runs out, a note spills beside the answer.",
    Argument("what", f"One of: {', '.join(FIGURES + TABLES)}.", kind="text"),
    _CASE,
)
def solve(what: str, tables: "GivenTables") -> Answer:
    from ucp_xl.functions.memo import cut_short, solved

    wanted = " ".join(what.casefold().replace("_", " ").split())
    if wanted not in FIGURES + TABLES:
        raise BadArgument(f"what is '{what}'; expected one of {', '.join(FIGURES + TABLES)}.")
    result = solved(tables)
    answer, note = _part(result, wanted), cut_short(result)
    if note is None or wanted in ("status", "gap", "warnings"):
        return answer
    if isinstance(answer, list):
        return [*answer, [note, *[""] * (len(answer[0]) - 1)]]
    return [[answer, note]]


def _part(result: "Result", wanted: str) -> Answer:
    from ucp_xl.functions.tables import without_addresses
    from ucp_xl.report.area_tables import AREA_TABLES
    from ucp_xl.report.tables import TABLES as builders

    if wanted in TABLES:
        if wanted in AREA_TABLES and not result.case.areas:
            raise BadArgument(f"what is '{wanted}', but the tables have only one area.")
        table = (builders | AREA_TABLES)[wanted](result)
        rows = [[_plain(value) for value in row] for row in table.rows]
        return [list(table.header), *rows]
    figures: dict[str, Answer] = {
        "objective": result.objective,
        "total cost": result.total_cost,
        "status": result.status,
        "gap": "No bound was proven." if result.gap is None else result.gap,
        "warnings": [[without_addresses(warning)] for warning in result.warnings] or "None.",
    }
    return figures[wanted]


def _plain(value: object) -> Value:
    return value if isinstance(value, Value) else ""


@function(
    "UCP_WHY",
    "Says why a unit or contract runs as it does at one time, in the schedule that UCP_SOLVE "
    "gives for the same tables.",
    Argument("source_name", "A unit's or a contract's name.", kind="text"),
    Argument("at_time", 'A date and time, a time such as "10:15", or a block number.', kind="cell"),
    _CASE,
)
def why(source_name: str, at_time: Cell, tables: "GivenTables") -> str:
    from ucp_xl.functions.memo import cut_short, solved
    from ucp_xl.jobs.desk.why import explain

    result = solved(tables)
    return " ".join(filter(None, [explain(result, source_name, at_time), cut_short(result)]))


@function(
    "UCP_AUDIT",
    "Lists every rule that a schedule breaks, and any demand or reserve that it leaves unmet.",
    _SCHEDULE,
    _CASE,
)
def audit(schedule: Rows, tables: "GivenTables") -> Answer:
    from ucp_xl.functions.typed import faults

    if found := faults(schedule, tables):
        return [["Time", "Source", "Rule", "What is wrong"], *found]
    return "No rule is broken."


@function(
    "UCP_COST",
    "A schedule's total cost in Rs, with must-take energy and fixed charges and without "
    "penalties. It does not check the rules: UCP_AUDIT does.",
    _SCHEDULE,
    _CASE,
)
def cost(schedule: Rows, tables: "GivenTables") -> float:
    from ucp_xl.functions.typed import total_cost

    return total_cost(schedule, tables)
