import json

import pytest
from openpyxl import load_workbook

from tests.jobs.weather.files import JULY, EditedBook, hours, sunshine, tables, weather_file
from tests.ooxml import assert_consistent
from ucp_xl.cells.errors import InputError
from ucp_xl.cli import main
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.job import Request
from ucp_xl.template.examples import copy_example

T = hours(JULY, 2)
SITES = ["Source", "File", "Capacity (MW)"]


@pytest.fixture
def run(tmp_path):
    """At 4 m/s the paper's turbine gives 31.795% of its rating, and at 8 m/s all of it."""
    times = hours(JULY.replace(year=2014, minute=30), 2)
    weather_file(tmp_path / "a.csv", times, Wind_Speed=[4, 8])
    weather_file(tmp_path / "b.csv", times, Wind_Speed=[8, 1])

    def run(book, **arguments):
        if "file" in arguments:
            arguments["file"] = [str(tmp_path / name) for name in arguments["file"]]
        request = Request(book=book, arguments=arguments, path=tmp_path / "plan.xlsx")
        outcome = JOBS["weather"].run(request)
        book.apply(outcome.edits)
        return outcome

    return run


def wind(book, scenario="A"):
    return read_book(book, {"scenario": scenario}).case.must_take[0].offered_mw.tolist()


def test_districts_add_up_and_actual_energy_sets_utilisation(run):
    sites = [[*SITES, "Actual energy (MWh)"], ["wind", "a.csv", 60, 59.55], ["Wind", '"b.csv"', 40]]
    book = EditedBook(tables(T, Sites=sites))
    outcome = run(book)
    assert wind(book) == [59.1, 60]
    assert wind(book, "B") == [29.55, 30]
    assert outcome.figures["sources"]["Wind"]["potential_mwh"] == 119.1
    assert "a.csv and b.csv: the weather of 2014 is used for the same dates." in outcome.lines
    assert not outcome.warnings


def test_arguments_serve_in_place_of_the_table(run):
    book = EditedBook(tables(T))
    outcome = run(book, file=["a.csv", "b.csv"], wind=["60", "50"], actual=["Wind=1"])
    assert wind(book, "B") == [69.1, 60]
    assert "add up to 110 MW, but its Capacity at MustTake!C2 is 100" in outcome.warnings[0]
    assert "more than the 0.1291 MU that the weather allows" in outcome.warnings[1]


def test_a_site_s_own_turbine_and_heights(run):
    header = [
        *SITES,
        "Turbine",
        "Hub height (m)",
        "Measured at (m)",
        "Shear exponent",
        "Losses (%)",
    ]
    curves = [["Turbine", "Wind speed (m/s)", "Power (kW)"], ["S1", 20, 3000], ["S1", 0, 0]]
    sites = [header, ["Wind", "a.csv", 100, "s1", 40, 10, 0.5, 10]]
    book = EditedBook(tables(T, Sites=sites, PowerCurves=curves))
    run(book)
    assert wind(book) == [36, 72]


@pytest.mark.parametrize(("looks", "cell"), [({}, 50), ({"percent": [("MustTake", 1, 2)]}, 0.5)])
def test_utilisation_is_written_as_its_cell_shows_it(run, looks, cell):
    must_take = [["Name", "Capacity (MW)", "Utilisation (%)"], ["Wind", 100, 1]]
    book = EditedBook(tables(T, MustTake=must_take), **looks)
    run(book, file=["b.csv"], wind=["100"], actual=["Wind=0.05"])
    assert book.sheets["MustTake"][1] == ["Wind", 100, cell]


def test_a_formula_for_utilisation_is_left(run):
    must_take = [["Name", "Capacity (MW)", "Utilisation (%)"], ["Wind", 100, 80]]
    book = EditedBook(tables(T, MustTake=must_take), formulas=[("MustTake", 1, 2)])
    outcome = run(book, file=["b.csv"], wind=["100"], actual=["Wind=0.05"])
    assert book.sheets["MustTake"][1][2] == 80
    assert outcome.warnings == ["MustTake!C2 keeps its formula. Utilisation (%) works out to 50."]


def test_all_of_demand_is_filled_whatever_the_start_setting(run):
    book = EditedBook(tables(T, Settings=[["Setting", "Value"], ["Start", T[1]]]))
    run(book, file=["b.csv"], wind=["100"])
    assert book.sheets["Availability"][1:] == [[T[0], 100], [T[1], 0]]


def test_undated_demand_needs_a_start(run):
    book = EditedBook(tables(T, Demand=[["Hour", "Demand (MW)"], [1, 300], [2, 300]]))
    with pytest.raises(InputError, match="Demand!A2: Demand has no dates"):
        run(book, file=["b.csv"], wind=["100"])
    run(book, file=["b.csv"], wind=["100"], start="01-07-2015")
    assert wind(book) == [100, 0]


def test_with_nothing_to_go_on_a_blank_table_is_added_and_every_header_of_it_reads(run):
    book = EditedBook(tables(T))
    run(book)
    with pytest.raises(InputError, match="Sites!A2: Sites has no rows"):
        run(book)
    row = ["Wind", "Jaisalmer", "b.csv", 100, "Wind", None, 0, 5.5, None, 100, 20, 0.34]
    book.sheets["Sites"].append([*row, 25, 180, "No", 1.2])
    run(book)
    assert wind(book) == [100, 0]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["Wnd", "a.csv", 1], "Sites!A2: 'Wnd' is not in MustTake.*nearest is 'Wind'"),
        (["Wind", "c.csv", 1], "Sites!B2: There is no file"),
        (["Wind", "a.csv", -1], "Sites!C2"),
        (["Wind", "a.csv", 1, "S9"], "Sites!D2: 'S9' is not in PowerCurves"),
    ],
)
def test_a_bad_site_names_its_cell(run, row, message):
    with pytest.raises(InputError, match=message):
        run(EditedBook(tables(T, Sites=[[*SITES, "Turbine"], row])))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"file": ["a.csv"]}, "Give --file together with"),
        ({"file": ["a.csv"], "wind": ["1", "2"]}, "one capacity for each file"),
        ({"file": ["a.csv"], "wind": ["lots"]}, "--wind is 'lots'"),
        ({"file": ["a.csv"], "wind": ["1"], "actual": ["47"]}, "--actual is '47'"),
        ({"file": ["c.csv"], "wind": ["1"]}, "c.csv: The file cannot be opened"),
    ],
)
def test_a_bad_argument_is_named(run, arguments, message):
    with pytest.raises(InputError, match=message):
        run(EditedBook(tables(T)), **arguments)


def test_without_pvlib_solar_says_what_to_install_and_wind_works(run, monkeypatch):
    monkeypatch.setattr("ucp_xl.jobs.weather.sites.is_installed", lambda extra: False)
    book = EditedBook(tables(T))
    with pytest.raises(InputError, match=r'pip install "ucp-xl\[solar\]"'):
        run(book, file=["a.csv"], solar=["50"])
    run(book, file=["b.csv"], wind=["100"])
    assert wind(book) == [100, 0]


def test_the_command_fills_a_real_workbook(tmp_path, capsys):
    pytest.importorskip("pvlib")
    copy_example("small", path := tmp_path / "plan.xlsx")
    start = read_book(FileBook(path)).case.timeline.start
    file = weather_file(
        tmp_path / "a.csv", hours(start.replace(minute=30), 24), GHI=sunshine, Temperature=30
    )
    assert main(["weather", str(path), "--file", str(file), "--solar", "400", "--json"]) == 0
    potential = json.loads(capsys.readouterr().out)["sources"]["Solar"]["potential_mwh"]
    mw = read_book(FileBook(path)).case.must_take[0].offered_mw
    assert mw.sum() == pytest.approx(potential)
    assert mw.argmax() == 12 and not mw[:6].any() and 250 < mw.max() <= 400
    assert "Result_Weather" in {region.name for region in FileBook(path).regions()}
    assert_consistent(path)
    assert [chart.y_axis.scaling.min for chart in load_workbook(path)["Weather"]._charts][-1] == 0


def test_an_offset_typed_as_hours_and_minutes_draws_a_warning(run):
    sites = [[*SITES, "UTC offset (h)"], ["Wind", "a.csv", 100, 5.30]]
    assert "No time zone is UTC+5.3" in run(EditedBook(tables(T, Sites=sites))).warnings[0]
