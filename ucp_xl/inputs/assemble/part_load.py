"""Rows of PartLoad, and the cost curve that they give a flat energy charge."""

from dataclasses import dataclass

import numpy as np

from ucp_xl.cells.findings import Findings
from ucp_xl.cells.words import listed, shown
from ucp_xl.inputs.assemble.costs import Curve
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.records import Record


@dataclass(frozen=True)
class PartLoad:
    rows: dict[float, Record]
    """By loading."""
    named: bool

    def curve(self, unit: Record, flat: Curve, log: Findings) -> Curve:
        """Full load has no rise unless a row gives one. Below the lowest row, its rise holds."""
        rises = {100.0: 0.0} | {loading: row["rise"] for loading, row in self.rows.items()}
        loadings, low, high = sorted(rises), unit["min"], unit["max"]
        if not high:
            return flat
        between = (high * loading / 100 for loading in loadings)
        mw = np.array(sorted({low, high, *(x for x in between if low + 1e-6 < x < high - 1e-6)}))
        rise = np.interp(100 * mw / high, loadings, [rises[loading] for loading in loadings])
        rates = flat[1][-1] / high * (1 + rise / 100)
        text = (
            f"With PartLoad, {unit.row_name or unit['name']} costs Rs {rates[0] / 1000:.3f}/kWh at "
            f"{low:g} MW and Rs {rates[-1] / 1000:.3f}/kWh at {high:g} MW."
        )
        log.note(unit.place(), text)
        return tuple(mw.tolist()), tuple((mw * rates).tolist())


def part_loads(tables: Tables, log: Findings) -> dict[str, PartLoad]:
    """By unit. Of two sets of rows that cover a unit, the one that covers fewer units holds."""
    units = [row["name"] for row in tables.sound("Generators")]
    groups = tables.groups("Generators")
    names = Names(groups)
    by_target: dict[str, dict[float, Record]] = {}
    for row in tables.sound("PartLoad"):
        for typed in (row["target"] or "").split(";"):
            target = names.find(typed) if row["target"] else ""
            if target is None:
                if tables.complete and typed.strip():
                    text = f"{shown(typed.strip())} is not a unit, a Station or a Fuel."
                    log.error(row.place("target"), text + names.suggestion(typed))
                continue
            first = by_target.setdefault(target, {}).setdefault(row["loading"], row)
            if first["rise"] != row["rise"]:
                text = f"{row['loading']:g}% has another rise at {first.place('rise')}."
                log.error(row.place("rise"), text)
    widest_first = sorted(by_target, key=lambda t: -len(groups[t]) if t else -np.inf)
    return {
        unit: PartLoad(by_target[target], named=bool(target))
        for target in widest_first
        for unit in (groups[target] if target else units)
    }


def with_part_load(
    unit: Record, curve: Curve, part_load: PartLoad | None, has_points: bool, log: Findings
) -> Curve:
    if part_load is None:
        return curve
    own = ["rows in CostCurves"] * has_points + [f"Cost {key}" for key in "ac" if unit[key]]
    if not own:
        return part_load.curve(unit, curve, log)
    text = f"PartLoad does not alter {unit.row_name or unit['name']}, which has {listed(own)}."
    (log.warn if part_load.named else log.note)(unit.place(), text)
    return curve
