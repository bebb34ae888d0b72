"""One case with every table, and seeded ways of writing it down differently."""

from datetime import datetime

from tests.inputs.books import CONTRACT_HEADERS, UNIT_HEADERS, Percent, Sheets, at, series, settings
from ucp_xl.cells.memory import MemoryBook

HOURS = range(48)
CLEAN = {
    "Generators": [
        [*UNIT_HEADERS, "Fuel", "Ramp up (MW/h)", "Min up (h)", "Hot start (Rs)", "Must run"],
        ["Kota 1", 500, 1200, 2.87, "Coal", 240, 4, 150_000, "Yes"],
        ["Kota 2", 200, 600, 3.5, "Coal", None, 1.5, 80_000, "No"],
        ["Dholpur GT", 0, 330, 6.25, "Gas", 600, None, None, None],
    ],
    "Contracts": [CONTRACT_HEADERS, ["Anta", 419, 19.81, 4.1], ["Rihand", 1000, 9.5, 1.6]],
    "MustTake": [["Name", "Capacity (MW)", "Utilisation (%)"], ["Wind", 400, 50]],
    "Demand": series(["Demand (MW)"], [1000 + 31 * (hour % 24) + hour for hour in HOURS]),
    "Availability": series(["Wind", "Rihand"], [7 * h for h in HOURS], [95 - h for h in HOURS]),
    "Outages": [["Name", "From", "Back at"], ["Kota 2", at(5), at(30)]],
    "EnergyLimits": [["Name", "From", "Max (MWh/day)"], ["Rihand", at(24), 900]],
    "StartCosts": [
        ["Name", "Off for (h)", "Cost (Rs)"],
        ["Dholpur GT", 1, 9],
        ["Dholpur GT", 8, 90],
    ],
    "Market": series(["Price (Rs/kWh)", "Max buy (MW)"], [3 + h / 8 for h in HOURS], [150] * 48),
    "Storage": [["Name", "Power (MW)", "Energy (MWh)", "Efficiency (%)"], ["BESS", 50, 200, 88]],
    "Settings": settings({"Reserve (%)": 8, "ISTS loss (%)": 3.3, "Scenario": "B"}),
}

_WORDINGS = {"Max": "Pmax", "Min": "Technical minimum", "Energy charge": "Variable cost"}
_WORDINGS |= {
    "Demand": "Load",
    "Hot start": "Hot start cost",
    "Price": "MCP",
    "Share": "Allocation",
}
_UNITS = {
    "MW": [("kW", 1000), ("GW", 0.001)],
    "Rs/kWh": [("paise/kWh", 100), ("Rs/MWh", 1000), ("₹/unit", 1)],
    "Rs": [("Rs lakh", 1e-5), ("INR", 1)],
    "MW/h": [("MW/min", 1 / 60), ("MW/block", 0.25)],
    "h": [("min", 60), ("hrs", 1)],
    "MWh/day": [("MU/day", 0.001)],
}
_DATES = ("%d-%m-%Y", "%d.%m.%y", "%d-%b-%Y", "%Y/%m/%d", "%d %B %Y")
_SOURCES = {row[0] for name in ("Generators", "Contracts", "MustTake") for row in CLEAN[name][1:]}


def restyled(rng):
    sheets = {name: _table(name, rows, rng) for name, rows in CLEAN.items()}
    book = Sheets(sheets)
    book.names = [region for region in MemoryBook(sheets).regions() if rng.random() < 0.7]
    return book


def _table(name, rows, rng):
    if name == "Settings":
        header, *body = rows
        cells = [_column(label, [value], name, rng) for label, value in body]
        return [list(header), *rng.sample(cells, len(cells))]
    header, *body = rows
    body = rng.sample(body, len(body)) if rng.random() < 0.5 else body
    columns = []
    for label, *cells in zip(header, *body, strict=True):
        columns += _times(cells, rng) if label == "Time" else [_column(label, cells, name, rng)]
    if rng.random() < 0.2:
        return columns
    if rng.random() < 0.3:
        columns.append(["Remarks", *(rng.choice(["checked", None]) for _ in body)])
    rng.shuffle(columns)
    header, *body = map(list, zip(*columns, strict=True))
    if rng.random() < 0.3:
        body.insert(rng.randrange(len(body) + 1), [])
    if rng.random() < 0.3:
        body.append(["Total"])
    return [*rng.choice([[], [["Load Despatch Centre"], []]]), header, *body]


def _times(times, rng):
    spelling = rng.choice(_DATES)
    days = ["Date", *(f"{time:{spelling}}" for time in times)]
    return rng.choice(
        [
            [["Time", *times]],
            [["Timestamp", *(f"{time:{spelling} %H:%M}" for time in times)]],
            [days, ["Hour", *(time.hour + 1 for time in times)]],
            [days, ["Time", *(time.time() for time in times)]],
            [days, ["Slot", *(f"{time:%H}:00-{time.hour + 1:02}:00" for time in times)]],
        ]
    )


def _column(header, cells, table, rng):
    label, _, unit = header.rstrip(")").partition(" (")
    unit = "MW" if label in _SOURCES else unit
    if table != "EnergyLimits" and rng.random() < 0.4:
        label = _WORDINGS.get(label, label)
    unit, factor = rng.choice([(unit, 1), *_UNITS.get(unit, [])])
    header = rng.choice(["{} ({})", "{}\n[{}]", "{} in {}"]).format(label, unit) if unit else label
    spelling = rng.choice(_DATES)
    return [_recased(header, rng), *(_cell(cell, unit, factor, spelling, rng) for cell in cells)]


def _cell(cell, unit, factor, spelling, rng):
    if cell is None:
        return rng.choice([None, "-", "NA", " "])
    if isinstance(cell, str):
        return _recased(cell, rng)
    if isinstance(cell, datetime):
        return rng.choice([cell, f"{cell:{spelling} %H:%M}"])
    if unit == "%":
        return rng.choice([cell, f"{cell}%", Percent(cell / 100)])
    return rng.choice([cell * factor, f"{cell * factor:,.15g}", f"\u00a0{cell * factor!r} "])


def _recased(text, rng):
    return rng.choice([text, text.upper(), text.lower(), f" {text.replace(' ', '  ')} "])
