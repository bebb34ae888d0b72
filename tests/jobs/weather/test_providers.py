"""Made-up readings in the layouts of NASA POWER, Open-Meteo and PVGIS."""

from datetime import datetime, timedelta

import pytest
from pytest import approx

from tests.jobs.weather.files import JULY, EditedBook, hours, sunshine, tables, weather_file
from ucp_xl.cells.errors import InputError
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.job import Request
from ucp_xl.jobs.weather.reading import read_weather

DAYS = hours(JULY - timedelta(days=1), 72)


def nasa(header, cells, clock="LST", legend="", times=DAYS):
    return (
        "-BEGIN HEADER-\nNASA/POWER Source Native Resolution Hourly Data \n"
        f"Dates (month/day/year): 06/30/2015 through 07/02/2015 in {clock}\n"
        "Location: Latitude  26.65   Longitude 71.65 \n"
        "Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 200.0 meters\n"
        f"Parameter(s): \n{legend}\n-END HEADER-\nYEAR,MO,DY,HR,{header}\n"
    ) + "".join(f"{t.year},{t.month},{t.day},{t.hour},{cells(t)}\n" for t in times)


def open_meteo(header, cells, seconds=0, before="", times=DAYS):
    return (
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
        f"26.65,71.65,200.0,{seconds},Asia/Kolkata,GMT+5:30\n\n{before}time,{header}\n"
        + "".join(f"{t:%Y-%m-%dT%H:%M},{cells(t)}\n" for t in times)
        + "\ntime,wind_speed_10m_max (km/h)\n2015-07-01,40\n"
    )


def pvgis(header, cells, about="Slope: 0 deg. \nAzimuth: 0 deg. \n", minute=30, times=DAYS):
    return (
        "Latitude (decimal degrees):\t26.650\nLongitude (decimal degrees):\t71.650\n"
        f"Elevation (m):\t200\n{about}{header}\n"
        + "".join(f"{t:%Y%m%d:%H}{minute:02},{cells(t)}\n" for t in times)
        + "\nT2m: 2-m air temperature (degree Celsius)\n\nPVGIS (c) European Union, 2001-2025\n"
    )


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "w.csv").write_text(text, encoding="utf-8")
        return tmp_path / "w.csv"

    return save


def filled(path, source="Wind", **site):
    row = {"Source": source, "File": str(path), "Capacity (MW)": 100 if source == "Wind" else 50}
    row |= site
    book = EditedBook(tables(hours(JULY, 24), Sites=[[*row], [*row.values()]]))
    outcome = JOBS["weather"].run(Request(book=book))
    return [row[1] for row in book.apply(outcome.edits).rows("Availability")[1:]], outcome.warnings


@pytest.mark.parametrize(
    ("text", "mw"),
    [
        # 4 m/s at 10 m is 8.751 at the hub; 7 m/s gives 660 of the 2,000 kW.
        (nasa("T2M,WS10M", lambda t: "25,4"), 64.5),
        (pvgis("time,G(i),H_sun,T2m,WS10m,Int", lambda t: "0.0,0.0,25,4,0.0"), 64.5),
        (open_meteo("wind_speed_100m (km/h)", lambda t: 25.2), 33.0),
        (open_meteo("wind_speed_10m (kn),wind_speed_100m (mp/h)", lambda t: "1,15.6586"), 33.0),
        (
            open_meteo(
                "windspeed_100m (m/s)",
                lambda t: 7,
                before="time,wind_speed_10m (m/s)\n2015-07-01T09:15,1\n\n",
            ),
            33.0,
        ),
    ],
    ids=["NASA", "PVGIS", "km/h", "two heights", "current weather first"],
)
def test_wind_is_taken_from_the_files_own_height_and_unit(saved, text, mw):
    assert filled(saved(text)) == ([mw] * 24, [])


def test_the_files_height_wins_over_a_wrong_one_and_figures_left_unread_are_told(saved):
    path = saved(nasa("WS10M,WS50M", lambda t: "4,9"))
    assert filled(path, **{"Measured at (m)": 10}) == ([64.5] * 24, [])
    mw, warnings = filled(path, **{"Measured at (m)": 20, "Air density": 1.1})
    assert mw == [64.5] * 24
    height, unread = warnings
    assert "'Air density'" in unread
    assert "wind is at 10 m, so the 20 m in Sites is not used" in height


@pytest.mark.parametrize(
    ("text", "offset", "first"),
    [
        (nasa("WS10M", lambda t: 4), 5, "00:30"),
        (nasa("WS10M", lambda t: 4, clock="UTC"), 0, "00:30"),
        (open_meteo("wind_speed_10m (m/s)", lambda t: 4, 19800), 5.5, "00:00"),
        (pvgis("time,WS10m", lambda t: 4, minute=10), 0, "00:10"),
    ],
    ids=["LST", "UTC", "Open-Meteo", "PVGIS"],
)
def test_each_file_gives_its_clock_and_place(saved, text, offset, first):
    record = read_weather(saved(text))
    assert (record.utc_offset, f"{record.times[0].item():%H:%M}") == (offset, first)
    assert (record.latitude, record.longitude, record.elevation) == (26.65, 71.65, 200)


def middle(time, zone):
    return sunshine(time + timedelta(minutes=30), zone)


@pytest.mark.parametrize(
    ("text", "zone"),
    [
        (
            nasa(
                "ALLSKY_SFC_SW_DWN,T2M",
                lambda t: f"{middle(t, 5) * 0.0036:.4f},30",
                legend="ALLSKY_SFC_SW_DWN     CERES SYN1deg Irradiance (MJ/hr) ",
            ),
            5,
        ),
        # Each hour's mean is stamped at its end, and the file has only the workbook's day.
        (
            open_meteo(
                "shortwave_radiation (W/m²),temperature_2m (°F)",
                lambda t: f"{middle(t - timedelta(hours=1), 5.5)},86",
                19800,
                times=hours(JULY, 24),
            ),
            5.5,
        ),
        (
            pvgis(
                "time,Gb(i),Gd(i),Gr(i),T2m",
                lambda t: f"{middle(t, 0) * 0.75},{middle(t, 0) / 4},0,30",
            ),
            0,
        ),
        (
            pvgis(
                "time(UTC),T2m,G(h)",
                lambda t: f"30,{middle(t, 0)}",
                "Irradiance Time Offset (h): 0.5\nmonth,year\n6,2011\n7,2015\n",
                minute=0,
                times=[t.replace(year=2011) if t.month == 6 else t for t in DAYS],
            ),
            0,
        ),
    ],
    ids=["NASA", "Open-Meteo", "PVGIS hourly", "PVGIS typical year"],
)
def test_the_same_sunshine_gives_the_same_output_from_each_provider(saved, tmp_path, text, zone):
    pytest.importorskip("pvlib")
    times = [time + timedelta(minutes=30) for time in DAYS]
    nsrdb = weather_file(
        tmp_path / "n.csv", times, zone, GHI=lambda t: sunshine(t, zone), Temperature=30
    )
    expected, _ = filled(nsrdb, "PV")
    assert max(expected) > 30
    assert filled(saved(text), "PV") == (approx(expected, abs=0.11), [])


def test_sunshine_on_pvgis_own_panels_is_not_tilted_again(saved):
    pytest.importorskip("pvlib")
    # With 500 W/m2 and 1 m/s the cell is 14.7 degrees over the air, so at 25. Then
    # 50 MW x 1.2 x 0.5 x 0.86 = 25.8 MW of DC, at an inverter's 96.3%.
    text = pvgis("time,G(i),T2m", lambda t: "500,10.3", "Slope: 28 deg. (optimum)\n")
    mw, (warning,) = filled(saved(text), "PV")
    assert mw == approx([24.8] * 24, abs=0.11)
    assert "Tilt, Azimuth and Tracking are not used" in warning


def test_a_missing_reading_is_not_a_figure(saved):
    gap = datetime(2015, 7, 1, 9)
    mw, (warning,) = filled(saved(nasa("WS10M", lambda t: "-999.0" if t == gap else 4)))
    assert mw == [64.5] * 24 and "missing at 1 time" in warning


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("YEAR,MO,DY,WS10M\n2015,7,1,4\n2015,7,2,4\n", "Expected an hourly CSV"),
        (open_meteo("location_id,wind_speed_10m (m/s)", lambda t: "0,4"), "B4: .* several places"),
        (
            open_meteo("wind_speed_10m (m/s)", lambda t: 4).replace("06-30T01", "06-31T01"),
            "A6: Time is",
        ),
    ],
    ids=["daily", "several places", "no such day"],
)
def test_a_file_that_cannot_serve_is_refused(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_weather(saved(text))
