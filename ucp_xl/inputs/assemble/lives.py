"""Which sources are in service, and between which dates."""

import math

from ucp_xl.case import Timeline
from ucp_xl.case.system import Life
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import to_minutes
from ucp_xl.cells.words import listed, shown
from ucp_xl.inputs.assemble.availability import Outage
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.declared.common import AREA, LIFE
from ucp_xl.inputs.fields import SOURCE_TABLES
from ucp_xl.inputs.tables.records import Record


def candidates(tables: Tables, log: Findings) -> list[str]:
    """The sources that are not in service."""
    rows = [row for row in _sources(tables) if not row["in_service"]]
    names = [row["name"] for row in rows]
    if rows:
        log.note(rows[0].place("in_service"), f"Not in service, and left out: {listed(names)}.")
    return names


def read_lives(
    tables: Tables, timeline: Timeline, outages: dict[str, list[Outage]], log: Findings
) -> tuple[Life, ...]:
    """The lives that leave out part of the timeline. What any leaves out is added to `outages`."""
    lives = []
    for row in _sources(tables):
        name, first, last = row["name"], row["commissioned"], row["retired"]
        if first and last and last <= first:
            text = f"Retired is {shown(last)}; expected a day after Commissioned, {shown(first)}."
            log.error(row.place("retired"), text)
            continue
        if first:
            unbuilt = Outage(-math.inf, to_minutes(first), 0.0, row.place("commissioned"))
            outages.setdefault(name, []).append(unbuilt)
        if last:
            closed = Outage(to_minutes(last), math.inf, 0.0, row.place("retired"))
            outages.setdefault(name, []).append(closed)
        if (first and first > timeline.start) or (last and last < timeline.time(timeline.periods)):
            lives.append(Life(name, first, last))
    _warn_of_remarks(tables, outages, log)
    return tuple(lives)


def warn_of_absences(tables: Tables, span: Timeline, log: Findings) -> None:
    """Outside the template, which has them all, such a column may be there only for the record."""
    end = span.time(span.periods)
    own = [row for row in _sources(tables) if not all(f.key in row.columns for f in (*LIFE, AREA))]
    absent = {
        "in_service": [row for row in own if not row["in_service"]],
        "commissioned": [row for row in own if (row["commissioned"] or span.start) > span.start],
        "retired": [row for row in own if (row["retired"] or end) < end],
    }
    for field in LIFE:
        if rows := absent[field.key]:
            text = (
                f"{field.label} leaves {listed((row['name'] for row in rows), most=4)} out of all "
                "or part of the span. If that is not meant, begin the header with Note."
            )
            log.warn(rows[0].place(field.key), text)


def _warn_of_remarks(tables: Tables, outages: dict[str, list[Outage]], log: Findings) -> None:
    """`Under overhaul` beside a unit takes nothing out, though its writer may think so."""
    rows = [row for row in _sources(tables) if row.remark and row["in_service"]]
    covered = {row.remark for row in rows if row["name"] in outages}
    for row in rows:
        if row.remark and row.remark not in covered:
            text = (
                f"{row.row_name or row['name']} is taken to be available, though this says "
                f"{shown(row.remark.text)}. If it cannot run, give it a row in Outages, or type No "
                "under In service. If it can, begin this column's header with Note."
            )
            log.warn(row.remark.place, text)


def _sources(tables: Tables) -> list[Record]:
    return [row for table in SOURCE_TABLES for row in tables.sound(table)]
