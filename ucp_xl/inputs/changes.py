"""Cells that stand in for a source's or a setting's own, for one reading of the book."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.assemble.case import Inputs
from ucp_xl.inputs.fields import NETWORK_TABLES, SOURCE_TABLES
from ucp_xl.inputs.tables.columns import Column
from ucp_xl.inputs.tables.records import Record
from ucp_xl.inputs.tables.stations import net_mw
from ucp_xl.inputs.tables.values import Value


@dataclass(frozen=True)
class Change:
    source: str | None
    """None for a setting."""
    column: Column
    """Of the one cell that gave the value. Problems with the value name that cell."""
    value: Value

    @property
    def key(self) -> str:
        return self.column.match.field.key


def with_changes(inputs: Inputs, changes: Sequence[Change], log: Findings) -> Inputs:
    """Of two changes to one cell, the later holds."""
    settings = inputs.settings
    own = [change for change in changes if change.source is None]
    settings = replace(
        settings,
        values={**settings.values, **{change.key: change.value for change in own}},
        places={**settings.places, **{change.key: change.column.strip.place(0) for change in own}},
    )
    rows = dict(inputs.tables.rows)
    for table in (*SOURCE_TABLES, *NETWORK_TABLES):
        rows[table] = [changed_row(row, changes, log) for row in rows[table]]
    return replace(inputs, settings=settings, tables=replace(inputs.tables, rows=rows))


def changed_row(row: Record, changes: Sequence[Change], log: Findings) -> Record:
    """A Min in % follows a new Max, and a Share in MW stays so under a new Capacity."""
    own = {
        change.key: change for change in changes if change.source and change.source == row["name"]
    }
    if not own:
        return row
    values = {**row.values, **{key: change.value for key, change in own.items()}}
    if "units" in own:
        text = "Units cannot be swept. Give the extra units a row, and sweep its In service."
        log.error(own["units"].column.strip.place(0), text)
    altered = set(own)
    if own.keys() & {"gross", "aux"} and "max" not in own and values["gross"] is not None:
        gross, aux = (replace(row, values=values)[key] for key in ("gross", "aux"))
        values["max"] = net_mw(gross, aux)
        altered.add("max")
    columns = dict(row.columns)
    for key, change in own.items():
        columns[key] = replace(change.column, strip=change.column.strip.only([0] * (row.index + 1)))
    changed = replace(row, values=dict(values), columns=columns)
    for key, column in columns.items():
        match = column.match
        whole = (
            match.field.percent_of if match.relative else match.field.part_of and match.stands_for
        )
        if not whole or values[key] is None or not altered & {key, whole}:
            continue
        if match.relative:
            percent = changed[key] if key in own else _percent(row[key], row[whole])
            values[key] = percent * changed[whole] / 100
        else:
            mw = changed[key] if key in own else row[key] * row[whole] / 100
            values[key] = _percent(mw, changed[whole])
            if mw > changed[whole]:
                text = f"The share of {row['name']} is {mw:g} MW, which is more than its Capacity."
                log.error(changed.place(key if key in own else whole), text)
    return replace(changed, values=values)


def _percent(part: float, whole: float) -> float:
    return 100 * part / whole if whole else 0.0
