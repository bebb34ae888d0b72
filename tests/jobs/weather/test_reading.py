import pytest

from tests.jobs.weather.files import JULY, hours, weather_file
from ucp_xl.cells.errors import InputError
from ucp_xl.jobs.weather.reading import read_weather


@pytest.fixture
def changed(tmp_path):
    """Reads a file of six hours, with wind speeds 1.5 to 6.5, after changing its text."""
    path = weather_file(
        tmp_path / "a.csv", hours(JULY, 6), Wind_Speed=[n + 1.5 for n in range(6)], GHI=7
    )
    text = path.read_text()

    def read(change, **options):
        path.write_text(change(text), encoding="utf-8", newline="")
        return read_weather(path, **options)

    return read


def lines_reordered(*order):
    return lambda text: "\n".join(text.splitlines()[index] for index in order)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: "\ufeff" + text.replace("\n", "\r\n"),
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: "Jaisalmer\n\n" + text.upper() + "\nAverage,,,,,4,7\n",
        lambda text: text.replace("Wind Speed,", "Wspd,"),
        lambda text: text.replace(",3.5,", ",-9999,"),
        lambda text: text.replace(",3.5,", ",,"),
        lambda text: text.replace(",7\n", ",cloudy\n"),
        lines_reordered(0, 1, 2, 8, 7, 6, 2, 5, 4, 3),
        lines_reordered(0, 1, 2, 3, 4, 7, 8),
    ],
)
def test_a_file_saved_another_way_reads_the_same(changed, change):
    record = changed(change)
    assert record.times.tolist() == hours(JULY, 6)
    assert record.column("Wind Speed").tolist() == [1.5, 2.5, 3.5, 4.5, 5.5, 6.5]
    assert (record.utc_offset, record.latitude) == (5.5, 26.65)


def test_a_filled_gap_is_told(changed):
    notes = changed(lambda text: text.replace(",3.5,", ",NaN,")).notes
    assert notes == ("Wind Speed is missing at 1 time, and was interpolated.",)


def test_speeds_in_km_per_hour_are_converted(changed):
    record = changed(lambda text: text.replace("m/s", "km/h"))
    assert record.column("Wind Speed")[3] == pytest.approx(1.25)


def test_an_hour_with_no_minute_stands_at_its_middle(changed):
    record = changed(lambda text: text.replace("Minute", "Flag"))
    assert record.times.tolist() == hours(JULY.replace(minute=30), 6)


def test_a_site_s_offset_serves_a_file_with_no_zone(changed):
    assert changed(lines_reordered(2, 3, 4), utc_offset=0).utc_offset == 0


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: "", "a.csv: No hourly wind or sunshine"),
        (lines_reordered(2, 3, 4), "a.csv: .* no Time Zone"),
        (lines_reordered(0, 1, 2), "a.csv!A3: There are fewer than two readings"),
        (lines_reordered(0, 1, 2, 3, 4, 4), "a.csv!D6: This time is repeated"),
        (lambda text: text.replace(",5.5,200", ",IST,200"), "a.csv!E2: Time Zone is 'IST'"),
        (lambda text: text.replace("m/s", "Beaufort"), "a.csv!G2: Wind Speed is in 'Beaufort'"),
        (lambda text: text.replace(",3.5,", ",calm,"), "a.csv!F6: Wind Speed is 'calm'"),
        (lambda text: text.replace(",3.5,", ",-3.5,"), "a.csv!F6: Wind Speed is -3.5"),
        (lambda text: text.replace("7,1,2,0", "6,31,2,0"), "a.csv!C6: Month 6 of 2015 has no"),
        (lambda text: text.replace("7,1,5,0", "7,1,5,10"), "a.csv!D9: This time is off"),
        (lambda text: text.replace("Wind Speed,", "Pressure,"), "no Wind Speed column"),
    ],
)
def test_a_fault_names_its_cell(changed, change, message):
    with pytest.raises(InputError, match=message):
        changed(change).column("Wind Speed")


def test_a_long_gap_is_not_filled(tmp_path):
    path = weather_file(tmp_path / "a.csv", hours(JULY, 6), Wind_Speed=[1, "", "", "", "", 2])
    with pytest.raises(InputError, match="F5: Wind Speed is missing from here for over 3 hours"):
        read_weather(path).column("Wind Speed")
