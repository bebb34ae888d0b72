"""Wind by hand, solar by hand and by pvlib, and the clock."""

from datetime import datetime

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.jobs.weather.files import JULY, LATITUDE, LONGITUDE, hours, sunshine, weather_file
from ucp_xl.case import Timeline
from ucp_xl.cells.errors import InputError
from ucp_xl.jobs.weather.clock import align, hours_from_solar_noon
from ucp_xl.jobs.weather.reading import read_weather
from ucp_xl.jobs.weather.solar import SolarFarm
from ucp_xl.jobs.weather.wind import PowerCurve, WindFarm

HALF_PAST = JULY.replace(minute=30)


def test_the_paper_s_turbine():
    farm = WindFarm(measured_at_m=20, hub_m=100, shear=0.34, losses=0)
    assert farm.hub_speed(np.array([4.0]))[0] == pytest.approx(6.91, abs=0.005)
    # 0.4 x 0.5 x 1.225 kg/m3 x 7,854 m2 x (6.9137 m/s)^3 = 635.9 kW. The others are at the hub:
    # 2.94 m/s, under the cut-in; 13.8, rated; 25.06, over the cut-out.
    assert_allclose(farm.output(np.array([4, 1.7, 8, 14.5])) * 2000, [635.9, 0, 2000, 0], atol=0.1)


def test_a_curve_of_the_user_s():
    curve = PowerCurve((3, 11, 20), (100, 3000, 3000))
    farm = WindFarm(measured_at_m=25, hub_m=100, shear=0.5, losses=0.1, curve=curve)
    assert_allclose(farm.output(np.array([1, 3.5, 10, 10.1])), [0, 0.9 * 1550 / 3000, 0.9, 0])


def solar(**changes):
    usual = {"tilt": None, "azimuth": None, "tracking": False, "dc_to_ac": 1.2, "losses": 0.14}
    return SolarFarm(**usual | changes)


def test_a_level_panel_under_an_overcast_sky(tmp_path):
    pytest.importorskip("pvlib")
    light = {"GHI": 500, "DNI": 0, "DHI": 500, "Temperature": 30, "Wind_Speed": 2}
    record = read_weather(
        weather_file(tmp_path / "a.csv", hours(JULY.replace(hour=12), 2), **light)
    )
    # Cell: 30 + 500 exp(-3.56 - 0.075 x 2) + 3 x 0.5 = 43.739 C.
    # DC: 1.2 x 0.5 x (1 - 0.0037 x 18.739) x 0.86 = 0.48022, which is 0.46101 of the inverter's.
    # Efficiency: 0.96 / 0.9637 x (0.9858 - 0.0162 x 0.46101 - 0.0059 / 0.46101) = 0.96183.
    assert_allclose(solar(tilt=0).output(record), 0.48022 * 0.96183, atol=2e-5)


@pytest.mark.parametrize("tracking", [False, True])
@pytest.mark.parametrize("split", [False, True])
def test_solar_agrees_with_pvlib_s_own_model_chain(tmp_path, tracking, split):
    pvlib, pd = pytest.importorskip("pvlib"), pytest.importorskip("pandas")
    times = hours(HALF_PAST, 24)
    index = pd.DatetimeIndex(times, tz="Asia/Kolkata")
    site = pvlib.location.Location(LATITUDE, LONGITUDE, altitude=200)
    sky = site.get_clearsky(index).round(1)
    light = {name.upper(): sky[name].tolist() for name in (sky if split else ["ghi"])}
    if not split:
        zenith = site.get_solarposition(index)["zenith"]
        sky[["dni", "dhi"]] = pvlib.irradiance.erbs(sky["ghi"], zenith, index)[["dni", "dhi"]]
    mount = pvlib.pvsystem.FixedMount(LATITUDE, 180)
    if tracking:
        mount = pvlib.pvsystem.SingleAxisTrackerMount(axis_azimuth=180, max_angle=60)
    array = pvlib.pvsystem.Array(
        mount,
        module_parameters={"pdc0": 1.2 * 0.86, "gamma_pdc": -0.0037},
        temperature_model_parameters={"a": -3.56, "b": -0.075, "deltaT": 3},
    )
    system = pvlib.pvsystem.PVSystem([array], inverter_parameters={"pdc0": 1 / 0.96})
    chain = pvlib.modelchain.ModelChain(system, site, aoi_model="no_loss", spectral_model="no_loss")
    expected = chain.run_model(sky.assign(temp_air=35, wind_speed=3)).results.ac.fillna(0)

    path = weather_file(tmp_path / "a.csv", times, Temperature=35, Wind_Speed=3, **light)
    assert expected.max() > 0.7
    assert_allclose(solar(tracking=tracking).output(read_weather(path)), expected, atol=1e-3)


def on_periods(tmp_path, times, speeds, timeline, zone=5.5):
    record = read_weather(weather_file(tmp_path / "a.csv", times, zone, Wind_Speed=speeds))
    return align(record, timeline, 5.5).on_periods(record.column("Wind Speed")).tolist()


@pytest.mark.parametrize(
    ("first", "step", "zone", "minutes", "expected"),
    [
        (HALF_PAST, 60, 5.5, 60, [0, 4, 8]),
        (JULY, 60, 5.5, 60, [2, 6, 10]),
        (datetime(2015, 6, 30, 19), 60, 0, 60, [0, 4, 8]),
        (datetime(2015, 6, 30, 18, 30), 60, 0, 60, [2, 6, 10]),
        (JULY, 30, 5.5, 60, [4, 12, 20]),
        (JULY, 60, 5.5, 15, [0.5, 1.5, 2.5]),
        (HALF_PAST, 60, 5.5, 120, [2, 10, 18]),
    ],
)
def test_a_reading_is_centred_on_its_stamp(tmp_path, first, step, zone, minutes, expected):
    speeds, line = [4 * n for n in range(8)], Timeline(JULY, minutes, 3)
    assert on_periods(tmp_path, hours(first, 8, step), speeds, line, zone) == pytest.approx(
        expected
    )


def test_another_year_serves_by_date_and_28_february_is_repeated(tmp_path):
    times = hours(datetime(2014, 2, 28, 0, 30), 48)
    mw = on_periods(tmp_path, times, [*range(48)], Timeline(datetime(2016, 2, 28), 60, 72))
    assert mw == pytest.approx([*range(24), *range(48)])


def test_the_file_s_leap_day_is_skipped_in_a_year_without_one(tmp_path):
    times = hours(datetime(2016, 2, 28, 0, 30), 72)
    mw = on_periods(tmp_path, times, [*range(72)], Timeline(datetime(2015, 2, 28), 60, 48))
    assert mw == pytest.approx([*range(24), *range(48, 72)])


def test_new_year_in_india_takes_the_end_of_a_utc_file(tmp_path):
    times = hours(datetime(2014, 1, 1), 2) + hours(datetime(2014, 12, 31, 19), 5)
    mw = on_periods(
        tmp_path, times, [6, 7, 1, 2, 3, 4, 5], Timeline(datetime(2016, 1, 1), 60, 7), 0
    )
    assert mw == pytest.approx([1, 2, 3, 4, 5, 6, 7])


def test_the_same_year_is_preferred_and_then_the_nearest(tmp_path):
    times = [t for year in (2010, 2014, 2015) for t in hours(HALF_PAST.replace(year=year), 2)]
    for year, expected in ((2014, 2), (2011, 1), (2030, 3)):
        line = Timeline(JULY.replace(year=year), 60, 2)
        assert on_periods(tmp_path, times, [1, 1, 2, 2, 3, 3], line) == [expected] * 2


def test_a_date_that_no_year_has_is_named(tmp_path):
    with pytest.raises(InputError, match=r"a\.csv: There is no weather for 02 Jul 00:30"):
        on_periods(tmp_path, hours(HALF_PAST, 24), 1, Timeline(JULY, 60, 48))


@pytest.mark.parametrize(("true_zone", "late"), [(5.5, 0), (0, -5.5)])
def test_sunshine_shows_a_wrong_time_zone(tmp_path, true_zone, late):
    path = weather_file(tmp_path / "a.csv", hours(JULY, 168), GHI=lambda t: sunshine(t, true_zone))
    assert hours_from_solar_noon(read_weather(path)) == pytest.approx(late, abs=0.05)
