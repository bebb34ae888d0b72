"""A station as its owner writes it: `7x210`, and a gross capacity with auxiliary use."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ucp_xl.cells.book import Cell
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.words import as_text, label_key, shown
from ucp_xl.inputs.declared.generators import GENERATORS
from ucp_xl.inputs.tables.columns import Column

Row = dict[str, Any]

_TIMES = re.compile(r"(?i)\s*(\d{1,4})\s*[x*\N{MULTIPLICATION SIGN}]\s*(\d[^+&]*)")
_NET = re.compile("max|net|exbus")
_EACH = re.compile("(?i)unit|each")
_AGREES = 0.005


def take_counts(columns: dict[str, Column], log: Findings) -> dict[int, tuple[int, str]]:
    """Leaves 210 in place of `7x210`, and returns the 7 and its column's key, by row."""
    counts: dict[int, tuple[int, str]] = {}
    for key in (key for key in ("gross", "max") if key in columns):
        strip = columns[key].strip
        cells = list(strip.cells)
        for index, cell in enumerate(cells):
            if isinstance(cell, str) and (found := _TIMES.fullmatch(cell)):
                count, cells[index] = int(found[1]), found[2]
                if counts.setdefault(index, (count, key))[0] != count:
                    text = f"This has {count} units, but Gross capacity has {counts[index][0]}."
                    log.error(strip.place(index), text)
        columns[key] = replace(columns[key], strip=replace(strip, cells=cells))
    return counts


def each_unit(column: Column) -> list[Column]:
    """The column as it reads for a row's first unit, its second, and so on."""
    parts: list[Sequence[Cell]] = [
        cell.split(";") if isinstance(cell, str) else [cell] for cell in column.strip.cells
    ]
    most = min(max(map(len, parts), default=1), _most_units() + 1)
    return [
        replace(column, strip=replace(column.strip, cells=[p[min(n, len(p) - 1)] for p in parts]))
        for n in range(most)
    ]


def _most_units() -> int:
    return round(GENERATORS.field("units").high or 0)


def set_counts(
    rows: Sequence[Row],
    counts: Mapping[int, tuple[int, str]],
    columns: Mapping[str, Column],
    log: Findings,
) -> set[int]:
    """Puts each 7 of `7x210` under Units, and returns the rows at fault."""
    _warn_of_station_totals(rows, counts, columns, log)
    faulty = set()
    for index, (count, key) in counts.items():
        place, typed = columns[key].strip.place(index), rows[index]["units"]
        row = rows[index]
        if key == "gross" and _is_whole_station(row, count):
            row["gross"], row["units"] = row["gross"] * count, None
            continue
        if not 1 <= count <= _most_units():
            log.error(place, f"This has {count} units; expected 1 to {_most_units()}.")
        elif typed not in (None, count):
            other = columns["units"].strip.place(index)
            log.error(place, f"This has {count} units, but Units is {typed:g} at {other}.")
        else:
            rows[index]["units"] = float(count)
            continue
        faulty.add(index)
    return faulty


def _is_whole_station(row: Row, count: int) -> bool:
    """A Max of 380 beside a gross `2x210` is of both units. One of 220 is an overload."""
    return None not in (row["max"], row["gross"]) and row["gross"] < row["max"] / 1.2 and count > 1


def _warn_of_station_totals(
    rows: Sequence[Row],
    counts: Mapping[int, tuple[int, str]],
    columns: Mapping[str, Column],
    log: Findings,
) -> None:
    """Beside `No. of units`, an owner's `Installed capacity` is usually the whole station's."""
    for index, row in enumerate(rows):
        key = "max" if row["gross"] is None else "gross"
        if (row["units"] or 1) == 1 or index in counts or row[key] is None:
            continue
        size, count = columns[key], row["units"]
        ours = "gross" in columns and size.match.rank == columns["units"].match.rank == 0
        if not ours and not _EACH.search(as_text(size.strip.header)):
            text = (
                f"{shown(size.strip.header)} is read as the size of one unit, so {row['name']} has "
                f"{count:g} x {row[key]:g} = {count * row[key]:,g} MW. If it is the whole "
                "station's, divide it by the number of units. If it is one unit's, head it "
                "Unit capacity (MW)."
            )
            log.warn(size.strip.place(index), text)
            return


def set_max(
    rows: Sequence[Row], columns: Mapping[str, Column], unsound: set[int], log: Findings
) -> set[int]:
    """Works out Max where it is not typed, and returns the rows that have no capacity."""
    headed_net = "max" not in columns or is_net(columns["max"])
    faulty = set()
    for index, row in enumerate(rows):
        if row["gross"] is None and not headed_net:
            # A bare Capacity or Installed capacity is at the generator's terminals.
            row["gross"], row["max"], key = row["max"], None, "max"
        else:
            key = "gross" if "gross" in columns else "max"
        place, gross, aux = columns[key].strip.place(index), row["gross"], row["aux"]
        if gross is None:
            if row["max"] is None and index not in unsound:
                log.error(place, "Max and Gross capacity are both blank; expected one of them.")
                faulty.add(index)
            continue
        net = net_mw(gross, aux)
        working = f"{gross:g} MW less {aux or 0:g}% auxiliary use is {net:g} MW"
        if row["max"] is None:
            row["max"] = net
            if aux is not None or key == "gross":
                log.note(place, f"Max of {row['name']}: {working}.")
        elif row["max"] > gross or (aux is not None and abs(row["max"] - net) > _AGREES * net):
            text = f"Max of {row['name']} is used as typed, {row['max']:g} MW, but {working}."
            log.warn(columns["max"].strip.place(index), text)
    lowered = any(row["aux"] for row in rows) and not headed_net
    if lowered and "gross" not in columns:
        text = (
            f"{shown(columns['max'].strip.header)} is taken to be gross, and is lowered by Aux. If "
            "it is, head it Gross capacity (MW). If it is already net, head it Max (MW)."
        )
        log.warn(columns["max"].strip.header_place, text)
    if "aux" in columns and "gross" not in columns and headed_net:
        text = f"Aux does not alter {shown(columns['max'].strip.header)}, which is already net."
        log.note(columns["aux"].strip.header_place, text)
    return faulty


def is_net(column: Column) -> bool:
    return bool(_NET.search(label_key(as_text(column.strip.header))))


def net_mw(gross_mw: float, aux_percent: float | None) -> float:
    return float(f"{gross_mw * (1 - (aux_percent or 0) / 100):.15g}")


def like_units(
    row: Row,
    index: int,
    columns: Mapping[str, Column],
    figures: Mapping[str, Sequence[Sequence[Any]]],
    log: Findings,
) -> list[Row]:
    """One row for each unit. `figures` holds, by key, what `each_unit`'s columns were read as."""
    name, count = row["name"], round(row["units"] or 1)
    for key in figures:
        cell = columns[key].strip.cells[index]
        if isinstance(cell, str) and (given := cell.count(";") + 1) not in (1, count):
            text = f"This has {given} figures; expected one, or one for each unit ({count})."
            log.error(columns[key].strip.place(index), text)
    if count == 1 or not name:
        return [row]
    stem = f"{name} #" if name[-1].isdigit() else f"{name} "
    if row["max"] is not None:
        text = (
            f"{name} is {count} units of {row['max']:g} MW, {count * row['max']:,g} MW in all, "
            f"called {stem}1 to {stem}{count}. Each figure in the row is for one unit."
        )
        log.note(columns["name"].strip.place(index), text)
    return [
        row
        | {"name": f"{stem}{n + 1}", "station": row["station"] or name}
        | {key: read[min(n, len(read) - 1)][index] for key, read in figures.items()}
        for n in range(count)
    ]
