"""One series of demand, `load`, in the shapes that reports take."""

from datetime import time

from tests.jobs.downloads.reports import at, clock, load, slot

H, B = range(24), range(96)
TITLE = ["Date: 07-08-2025"]


def dmy(period, minutes=60):
    return f"{at(period, minutes):%d-%m-%Y}"


def day_of(day, header=("Hour", "Load (MW)")):
    return [list(header), *([h + 1, load(24 * day + h)] for h in H)]


def hourly(header, cells, title=TITLE, count=24):
    return 60, count, [title, header, *([*cells(h), load(h)] for h in range(count))]


def blocks(header, cells, title=TITLE, count=96, minutes=15):
    return minutes, count, [title, header, *([*cells(b), load(b)] for b in range(count))]


def then(shape, *rows):
    return *shape[:2], [*shape[2], *rows]


def inserted(shape, index, *rows):
    return *shape[:2], [*shape[2][:index], *rows, *shape[2][index:]]


PLAIN = hourly(["Hour", "Demand"], lambda h: [h + 1])
BLOCKS = blocks(["Block", "Demand"], lambda b: [b + 1])

# Each is (minutes, periods, rows).
SHAPES = {
    "hours from 1": PLAIN,
    "hours from 0": hourly(["Hr.", "Demand"], lambda h: [h]),
    "hours 0 to 24": then(hourly(["Hour", "Demand"], lambda h: [h]), [24, 4000]),
    "hour slots": hourly(["Hours", "MW"], lambda h: [f"{h:02}-{h + 1:02}"]),
    "hour ending": hourly(["Time", "Load"], lambda h: [clock(60 * h + 60)]),
    "ending at 00:00": hourly(["Time", "Load"], lambda h: [clock((h + 1) % 24 * 60)]),
    "25 clocks": then(hourly(["Time", "Load"], lambda h: [clock(60 * h)]), ["00:00", 4000]),
    "am and pm": hourly(["Time", "Load"], lambda h: [f"{at(h):%I:%M %p}"]),
    "no colon": hourly(["Time (Hrs)", "Load"], lambda h: [f"{h:02}00"]),
    "HE": hourly(["HE", "Load"], lambda h: [f"HE{h + 1:02}"]),
    "serial numbers only": hourly(["S.No.", "Load"], lambda h: [h + 1]),
    "serial and hour": hourly(["Sl. No", "Hour", "Load"], lambda h: [h + 1, h + 1]),
    "Hindi": hourly(["समय", "मांग"], lambda h: [clock(60 * h)], ["दिनांक 07.08.2025"]),
    "blocks": BLOCKS,
    "five minutes": blocks(["Block No", "Demand"], lambda b: [b + 1], count=288, minutes=5),
    "half hours": blocks(["Time", "Demand"], lambda b: [slot(b, 30)], count=48, minutes=30),
    "slots": blocks(["Time Block", "Demand"], lambda b: [slot(b, 15, " to ")]),
    "times of day": blocks(["Time", "Demand"], lambda b: [time(b // 4, b % 4 * 15)]),
    "points for colons": blocks(["Time", "Demand"], lambda b: [f"{b // 4}.{b % 4 * 15:02}"]),
    "fractions of a day": blocks(["Time", "Demand"], lambda b: [b / 96]),
    "decimal hours": blocks(["Hour", "Demand"], lambda b: [b / 4]),
    "from and to": blocks(["From", "To", "Demand"], lambda b: slot(b).split("-")),
    "block and its end": blocks(["Block", "Time", "Load"], lambda b: [b + 1, clock(15 * b + 15)]),
    "quarters of hours": blocks(["Hour", "Block", "Load"], lambda b: [b // 4 + 1, b % 4 + 1]),
    "hour and minute": blocks(["Hour", "Minute", "Load"], lambda b: [b // 4, b % 4 * 15]),
    "merged hours": blocks(
        ["Hour", "Block", "Load"], lambda b: [None if b % 4 else b // 4 + 1, b + 1]
    ),
    "wandering seconds": blocks(
        ["Timestamp", "Load"], lambda b: [f"{at(b, 15):%d/%m/%Y %H:%M}:{b * 7 % 50:02}"], []
    ),
    "stamps": hourly(["Date Time", "Load"], lambda h: [at(h)], [], 72),
    "stamps of ends": blocks(["Time", "Load"], lambda b: [at(b + 1, 15)], [], 192),
    "stamps with a zone": hourly(["ts", "load_mw"], lambda h: [f"{at(h).isoformat()}+05:30"], []),
    "month first": hourly(["Time", "Load"], lambda h: [f"{at(h):%m/%d/%Y %H:%M}"], [], 168),
    "no header": (60, 48, [[at(h), load(h)] for h in range(48)]),
    "newest first": (60, 48, [["Time", "Load"], *([at(h), load(h)] for h in range(47, -1, -1))]),
    "date and hour": hourly(["Date", "Hour", "Load"], lambda h: [dmy(h), h % 24 + 1], [], 72),
    "date last": (60, 24, [["Hour", "Load", "Date"], *([h + 1, load(h), dmy(h)] for h in H)]),
    "year, month, day": hourly(
        ["Year", "Month", "Day", "Hour", "Load"], lambda h: [2025, 8, 7 + h // 24, h % 24], [], 48
    ),
    "days of a month": hourly(
        ["Day", "Hour", "Load"], lambda h: [7 + h // 24, h % 24 + 1], ["For August 2025"], 48
    ),
    "merged dates": blocks(
        ["Date | Hour | Time Block", None, None, "Load"],
        lambda b: [None if b % 96 else dmy(b, 15), None if b % 4 else b % 96 // 4 + 1, slot(b)],
        [],
        192,
    ),
    "range in the title": hourly(
        ["Hour", "Load"], lambda h: [h % 24 + 1], ["From 07-08-2025 To 08-08-2025"], 48
    ),
    "title in words": hourly(["Hour", "Load"], lambda h: [h + 1], ["Load on 7th August, 2025"]),
    "printed later": hourly(
        ["Hour", "Load"], lambda h: [h + 1], ["Printed on 08-08-2025 06:10", "For", "07-Aug-25"]
    ),
    "revision in the title": inserted(BLOCKS, 1, ["Revision No", 12], ["Issue time", "10:30"]),
    "date in a footnote": then(hourly(["Hour", "Load"], lambda h: [h + 1], []), [], TITLE),
    "date under the header": inserted(hourly(["Hour", "Load"], lambda h: [h + 1], []), 2, TITLE),
    "a row of units": inserted(PLAIN, 2, ["(IST)", "(MW)"]),
    "numbered columns": inserted(
        hourly(["Hour", "Freq", "Load"], lambda h: [h + 1, 50]), 2, [1, 2, 3]
    ),
    "page headers": inserted(BLOCKS, 50, [], ["Page 2"], TITLE, ["Block", "Demand"]),
    "footers": then(PLAIN, ["Total", 9e4], ["Max", 6000], [None, 5500], ["Prepared by SLDC"]),
    "peaks with times": then(
        hourly([None, "Time", "Load"], lambda h: [None, clock(60 * h)]), ["Peak", "19:00", 7000]
    ),
    "a second table": then(
        PLAIN, [], ["No", "Station"], [1, "Kota"], [2, "Anta"], [3, "Suratgarh"]
    ),
    "hourly summary": then(BLOCKS, [], *day_of(3, ("Hour", "Demand"))),
    "remarks": hourly(["Zone", "Hour", "Load"], lambda h: ["Peak" if h > 17 else None, h + 1]),
    "a table a day": (60, 48, [TITLE, *day_of(0), ["Total", 1], ["Date", dmy(24)], *day_of(1)]),
    "a line a day": (60, 48, [day_of(0)[0], TITLE, *day_of(0)[1:], [dmy(24)], *day_of(1)[1:]]),
    "side by side": (
        15,
        96,
        [
            TITLE,
            ["Block", "Load", None, "Block", "Load"],
            *([b + 1, load(b), None, b + 49, load(b + 48)] for b in range(48)),
        ],
    ),
    "a column a day": (
        60,
        72,
        [
            ["Hour", dmy(0), dmy(24), dmy(48), "Average"],
            *([h + 1, load(h), load(h + 24), load(h + 48), 1] for h in H),
        ],
    ),
    "a row a day": (
        60,
        72,
        [
            ["Hourly load in MW"],
            ["Date", *range(1, 25), "Max"],
            *([dmy(24 * d), *(load(24 * d + h) for h in H), 1] for d in range(3)),
            ["Average", *[1] * 24],
        ],
    ),
    "across": (
        15,
        96,
        [TITLE, ["Item", *map(slot, B)], ["Frequency", *[50] * 96], ["Demand", *map(load, B)]],
    ),
    "stacked headers": (
        60,
        24,
        [
            TITLE,
            ["Time", None, "Generation", None, "State", "Frequency"],
            ["From", "To", "Thermal", "Hydro", "Demand", None],
            [None, None, "MW", "MW", "MW", "Hz"],
            *([*slot(h, 60).split("-"), 900, 80, load(h), 50] for h in H),
        ],
    ),
    "a title with load in it": (
        60,
        24,
        [TITLE, [None, "Load report"], ["Hour", "Wind", "Load"], *([h, 9, load(h)] for h in H)],
    ),
    "energy": (15, 96, [TITLE, ["Block", "Demand (MWh)"], *([b + 1, load(b) / 4] for b in B)]),
    "GW in the title": (
        60,
        24,
        [[*TITLE, "All figures in GW"], ["Hour", "Load"], *([h, load(h) / 1000] for h in H)],
    ),
    "time on the right": (60, 24, [TITLE, ["Load", "Hour", "Note"], *([load(h), h] for h in H)]),
    "figures in the title": hourly(
        ["Hour", "Load"], lambda h: [h + 1], ["Peak", 7000, "Min", 4000, "Rev", 3, dmy(0)]
    ),
    "sessions": blocks(
        ["Date", "Hour", "Session ID", "Time Block", "Load"],
        lambda b: [at(0), b // 4 + 1, b // 2 + 1, slot(b, 15, " - ")],
        [],
    ),
    "hour slots and blocks": blocks(["Hour", "Block", "Load"], lambda b: [slot(b // 4, 60), b + 1]),
    "when it was saved": hourly(
        ["Updated at", "Date", "Hour", "Load"], lambda h: [at(30.5), dmy(h), h + 1], []
    ),
    "weekdays": hourly(
        ["Day", "Date", "Hour", "Load"], lambda h: [f"{at(h):%A}", dmy(h), h % 24], [], 48
    ),
    "dates as digits": hourly(["Date", "Hour", "Load"], lambda h: [20250807, f"{h + 1}.00"], []),
    "dates as serials": hourly(["Time", "Load"], lambda h: [45876 + h / 24], [], 48),
    "hours in words": hourly(["Period", "Load"], lambda h: [f"{h:02}:00 Hrs"]),
    "blocks in words": blocks(["15-Min Block", "Load"], lambda b: [f"Block {b + 1}"]),
    "time over two columns": (
        15,
        96,
        [
            TITLE,
            ["Time", None, "Load (MW)"],
            ["Block", "Period", None],
            *([b + 1, slot(b), load(b)] for b in B),
        ],
    ),
    "a summary first": inserted(
        PLAIN, 1, ["Item", "MW", "Time"], ["Max", 7000, "19:00"], ["Min", 4000, "03:00"], []
    ),
    "peak times after": then(
        hourly(["Time", "Load"], lambda h: [clock(60 * h)]),
        ["Peak demand"],
        ["19:32", 7000],
    ),
    "events after": then(
        PLAIN, [], ["Time", "Line", "Load"], *([f"0{n}:{n * n:02}", "A", 5] for n in (1, 3, 7))
    ),
    "day totals": (
        60,
        48,
        [
            ["Date", "Hour", "Load"],
            *(
                row
                for d in (0, 24)
                for row in [*([dmy(d), h + 1, load(d + h)] for h in H), [dmy(d), "Total", 9e4]]
            ),
        ],
    ),
    "text numbers": (60, 24, [TITLE, ["Hour", "Load"], *([str(h), f"{load(h):,}"] for h in H)]),
}
