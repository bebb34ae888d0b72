"""Every way of telling the time in a series."""

from datetime import datetime, time, timedelta

import pytest

from tests.inputs.books import (
    JULY,
    at,
    demand,
    error,
    notes,
    read,
    series,
    settings,
    warnings,
)
from ucp_xl.case import Timeline

LOAD = [100.0 + n for n in range(48)]
SERIAL = 42186  # 1 July 2015


def clock(minutes):
    return f"{minutes // 60:02}:{minutes % 60:02}"


def assert_two_days(rows, minutes=60, load=LOAD):
    reading = read(Demand=rows)
    assert reading.case.timeline == Timeline(JULY, minutes, len(load))
    assert reading.case.demand_mw.tolist() == load
    return reading


@pytest.mark.parametrize(
    "spelling",
    [
        *("%d-%m-%Y %H:%M", "%d/%m/%y %H.%M", "%d-%b-%Y %H:%M:%S", "%d %B %Y, %I:%M %p"),
        *("%Y-%m-%dT%H:%M:%S+05:30", "%b %d, %Y %H:%M", "%a %d.%m.%Y %H:%M hrs", "%Y%m%d %H%M"),
        *("%Y/%m/%d %H:%M", "%d%b%y %H:%M IST"),
    ],
)
def test_date_spellings(spelling):
    assert_two_days([["Time", "Load"], *([f"{at(n):{spelling}}", mw] for n, mw in enumerate(LOAD))])


@pytest.mark.parametrize(
    "typed", ["01-07-2015", "1.7.15", "01-Jul-2015", "1st July 2015", SERIAL, "42186", 20150701]
)
def test_the_first_of_july(typed):
    year = [["Date", "Load"], *([at(24 * day), 100] for day in range(-200, 100))]
    assert read(Demand=year, Settings=settings({"Start": typed})).case.timeline.start == JULY


def test_a_column_may_prove_that_it_is_month_first():
    rows = [["Date", "Load"], ["07/12/2015", 1], ["07/13/2015", 2]]
    assert read(Demand=rows).case.timeline.start == datetime(2015, 7, 12)
    rows = [["Time", "Load"], *([f"{at(n):%m/%d/%Y %H:%M}", mw] for n, mw in enumerate(LOAD))]
    assert "month first" in warnings(assert_two_days(rows))[0]


def test_a_column_that_mixes_the_two_orders_is_an_error():
    rows = [["Date", "Load"], ["13/07/2015", 1], ["07/14/2015", 2]]
    assert error(Demand=rows).startswith("Demand!A3")


@pytest.mark.parametrize(
    ("header", "label"),
    [
        ("Hour", lambda h: h + 1),
        ("Hour", lambda h: float(h)),
        ("Hr", lambda h: f"{h + 1:02}"),
        ("Hour ending", lambda h: f"HE{h + 1}"),
        ("Hours", lambda h: f"{h:02}-{h + 1:02}"),
        ("Period", lambda h: h + 1),
        ("Time", lambda h: time(h)),
        ("Time", lambda h: h / 24),
        ("Time", lambda h: h * 100),
        ("Time", lambda h: f"{h:02}00"),
        ("Time", lambda h: clock(h * 60 + 60)),
        ("Time", lambda h: clock((h + 1) % 24 * 60)),
        ("Time", lambda h: timedelta(hours=h + 1)),
        ("Time", lambda h: (h + 1) / 24),
        ("Time slot", lambda h: f"{clock(h * 60)} to {clock(h * 60 + 59)}"),
        ("Time (IST)", lambda h: f"{at(h):%I %p}"),
    ],
)
def test_a_date_and_an_hour(header, label):
    rows = [[at(n // 24 * 24), label(n % 24), mw] for n, mw in enumerate(LOAD)]
    assert_two_days([["Date", header, "Load"], *rows])


@pytest.mark.parametrize(
    ("headers", "labels"),
    [
        (["Block"], lambda b: [b + 1]),
        (["Time Block"], lambda b: [f"{clock(b * 15)} - {clock(b * 15 + 15)}"]),
        (["Time"], lambda b: [f"{clock(b * 15)}\u2013{clock((b + 1) % 96 * 15)}"]),
        (["Time"], lambda b: [clock(b * 15 + 15)]),
        (["Hour", "Block"], lambda b: [b // 4 + 1, b % 4 + 1]),
        (["Hour", "Block No."], lambda b: [b // 4 + 1, b + 1]),
        (["Block", "From", "To"], lambda b: [b + 1, clock(b * 15), clock(b * 15 + 15)]),
    ],
)
def test_a_merged_date_and_a_block(headers, labels):
    load = [100.0 + n for n in range(192)]
    dates = {0: "01-07-2015", 96: "02-07-2015"}
    rows = [[dates.get(n), *labels(n % 96), mw] for n, mw in enumerate(load)]
    assert_two_days([["Date", *headers, "Load"], *rows], 15, load)


def test_year_month_day_and_hour():
    rows = [[2015, 7, 1 + n // 24, n % 24 + 1, mw] for n, mw in enumerate(LOAD)]
    assert_two_days([["Year", "Month", "Day", "Period", "Load"], *rows])


def test_midnight_listed_as_both_24_00_and_00_00():
    rows = [[at(24 * d), clock(h * 60), 100 + 24 * d + h] for d in (0, 1) for h in range(25)]
    (warning,) = warnings(assert_two_days([["Date", "Time", "Load"], *rows]))
    assert warning.startswith("Demand!B51: This is the reading at 24:00")
    rows[24][2] = 999
    assert "repeated" in error(Demand=[["Date", "Time", "Load"], *rows])


@pytest.mark.parametrize("slip", [-0.0003, 0.0003])
def test_times_a_hair_off(slip):
    times = [at(n) + timedelta(seconds=slip) for n in range(48)]
    assert_two_days([["Time", "Load"], *zip(times, LOAD, strict=True)])
    serials = [SERIAL + n / 24 + slip / 86400 for n in range(48)]
    assert_two_days([["Time", "Load"], *zip(serials, LOAD, strict=True)])


@pytest.mark.parametrize("corner", ["Time", None, "Item"])
def test_time_across_the_columns(corner):
    times = [at(n) for n in range(48)]
    across = [["Forecast for the week"], [corner, *times], ["Demand (MW)", *LOAD]]
    assert_two_days(across)
    profiles = [[corner, *times, "Total"], ["Kota 2", *[70] * 48, 3360], ["Kota 1", *LOAD]]
    case = read(Demand=across, Availability=profiles).case
    assert case.units[0].available_mw.tolist() == LOAD


def test_an_error_in_a_table_that_runs_across_names_the_real_cell():
    assert error(Demand=[["Hour", 1, 2, 3], ["Load", 5, 6, "x"]]).startswith("Demand!D2")


@pytest.mark.parametrize("corner", ["Date", "Date \\ Hour", None])
@pytest.mark.parametrize("label", [lambda h: h + 1, time, lambda h: f"H{h + 1}", lambda h: h / 24])
def test_a_grid_with_a_row_to_a_day(corner, label):
    grid = [
        [corner, *map(label, range(24)), "Total"],
        ["01-07-2015", *LOAD[:24], 2676],
        ["02-07-2015", *LOAD[24:], 3252],
        ["Average", *LOAD[12:36]],
    ]
    assert not warnings(assert_two_days(grid))
    grid[2][3] = "?"
    assert error(Demand=grid).startswith("Demand!D3")


def test_a_grid_with_a_column_to_a_day():
    rows = [[h + 1, LOAD[h], LOAD[24 + h]] for h in range(24)]
    assert_two_days([["Hour", at(0), at(24)], *rows, ["Max", 123, 147]])


def test_a_blank_header_over_the_times():
    times = [at(n) for n in range(48)]
    rows = list(zip(times, LOAD, strict=True))
    case = read(Demand=[[None, "Load"], *rows], Availability=[[None, "Kota 1"], *rows]).case
    assert case.demand_mw.tolist() == case.units[0].available_mw.tolist() == LOAD


def test_hours_with_no_date_take_the_start_and_a_profile_repeats_daily():
    case = read(
        {"start": "1-7-2015"},
        Demand=[["Hour", "Load"], *enumerate(LOAD, 1)],
        Availability=[["Hour", "Kota 1"], *enumerate(LOAD[:24], 1)],
    ).case
    assert case.timeline == Timeline(JULY, 60, 48)
    assert case.units[0].available_mw.tolist() == LOAD[:24] * 2


def test_unsorted_times_are_sorted():
    header, *rows = demand(LOAD)
    for order in (rows[::-1], rows[1:24] + rows[:1] + rows[24:]):
        assert "sorted" in notes(assert_two_days([header, *order]))


def test_the_first_missing_time_is_named():
    rows = demand(LOAD)
    del rows[9], rows[3]
    assert error(Demand=rows).startswith("Demand!A4: Demand has no row for 01 Jul 2015 02:00")


def test_a_gap_or_a_blank_outside_the_span_is_no_obstacle():
    rows = demand([None, *LOAD[1:]])
    del rows[3]
    assert read({"start": "2-7-2015"}, Demand=rows).case.demand_mw.tolist() == LOAD[24:]


def test_a_repeated_time_names_both_cells():
    message = error(Demand=[*demand(LOAD), [at(2), 102.0]])
    assert message == "Demand!A50: 01 Jul 2015 02:00 is repeated: it is also at Demand!A4."


@pytest.mark.parametrize("typed", [at(2.5), None, "31-06-2015 02:00", "2015-07-01T02:00Z", "x"])
def test_a_bad_time_is_named(typed):
    rows = demand(LOAD)
    rows[3][0] = typed
    assert error(Demand=rows).startswith("Demand!A4")


def test_hour_25_is_an_error():
    rows = [[JULY, hour, 100] for hour in range(1, 26)]
    assert error(Demand=[["Date", "Hour", "Load"], *rows]).startswith("Demand!B26")


def test_an_hourly_profile_under_quarter_hour_demand():
    reading = read(Demand=demand([100] * 8, 15), Availability=series(["Kota 1"], [60, 80]))
    assert reading.case.units[0].available_mw.tolist() == [60] * 4 + [80] * 4
    assert "Availability is resampled" in notes(reading)


@pytest.mark.parametrize(
    ("period", "mw"), [(30, [10, 10, 40, 40, 70, 70]), (90, [20, 60]), (180, [40])]
)
def test_resampling_keeps_energy(period, mw):
    assert read({"period": period}, Demand=demand([10, 40, 70])).case.demand_mw.tolist() == mw


def test_a_lone_period_is_an_hour():
    assert read(Demand=demand([100])).case.timeline == Timeline(JULY, 60, 1)


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"start": "30-06-2015"}, "Start is 30 Jun 2015 00:00, but Demand runs from 01 Jul 2015"),
        ({"days": "3"}, "Days is 3, which ends at 04 Jul 2015"),
        ({"period": 7}, "not a whole number of 7-minute periods"),
        ({"days": "two"}, "Days is 'two'; expected a number"),
        ({"scenario": "C"}, "expected A or B"),
    ],
)
def test_a_span_that_cannot_be_had(overrides, words):
    assert words in error(overrides, Demand=demand(LOAD))


def test_availability_must_cover_the_span():
    message = error(Availability=series(["Kota 1"], [60, 80]))
    assert "Availability has no row for 01 Jul 2015 02:00" in message


@pytest.mark.parametrize(
    "top", [[["Demand (GW)"], ["Date"]], [["Load in GW"]], [["Rajasthan (GW)"], [], ["Time"]]]
)
def test_a_grid_takes_its_unit_from_its_title_or_corner(top):
    days = [[at(24 * day), *(mw / 1000 for mw in LOAD[24 * day :][:24])] for day in (0, 1)]
    assert_two_days([*top[:-1], [*top[-1], *range(1, 25)], *days])


def test_headers_that_give_their_range():
    rows = [[at(n // 24 * 24), n % 24 + 1, mw] for n, mw in enumerate(LOAD)]
    assert_two_days([["Date", "Hour 1-24", "MW"], *rows])


@pytest.mark.parametrize("above", [[], [["Date", JULY, None, None, None]]])
def test_profiles_with_hours_across(above):
    rows = [*above, ["Hour", 1, 2, 3, 4], ["Kota 1", 60, 70, 80, 90]]
    assert read(Availability=rows).case.units[0].available_mw.tolist() == [60, 70, 80, 90]


def test_a_dated_outage_needs_a_dated_demand():
    given = {
        "Demand": [["Hour", "Load"], [1, 100], [2, 100]],
        "Outages": [["Name", "From", "Back at"], ["Kota 1", at(1), at(2)]],
    }
    assert "Outages!B2 cannot be placed" in error(**given)
    assert read({"start": JULY}, **given).case.units[0].available_mw.tolist() == [200, 0]
