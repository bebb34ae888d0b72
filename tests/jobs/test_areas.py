"""Every job on a workbook of two areas, joined by a line of 60 MW.

Coal (Rs 2/kWh) is in North. Grid (Rs 3) and Gas (Rs 5, and Rs 10,000 to start) are in South:

    North   20   20   20   20
    South   40  100  160   50
    Coal    60   80   80   70      290 MWh   580,000
    Tie     40   60   60   50
    Grid     0   40   80    0      120 MWh   360,000
    Gas      0    0   20    0       20 MWh   110,000 with its start
"""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from tests.jobs.desk.books import COAL, CONTRACT, GAS, UNIT, Desk, at, settings
from ucp_xl import solve_tables
from ucp_xl.cells.errors import InputError
from ucp_xl.cli import main
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.weather.span import span_to_fill

COST = 1_050_000
SOUTH = [40, 100, 160, 50]
LINES = ["Name", "From", "To", "Max (MW)"]


def tables(**changed):
    return {
        "Generators": [
            [*UNIT, "Initial state (h)", "Area"],
            [*COAL, 10, "North"],
            [*GAS, -3, "South"],
        ],
        "Contracts": [[*CONTRACT, "Area"], ["Grid", 80, 100, 3, "South"]],
        "Demand": [
            ["Time", "North", "South"],
            *([at(hour), 20, mw] for hour, mw in enumerate(SOUTH * 3)),
        ],
        "Lines": [LINES, ["Tie", "North", "South", 60]],
        "Settings": settings(),
    } | changed


def solved(folder, **changed):
    desk = Desk(folder, **tables(**changed))
    desk.run("solve")
    return desk


@pytest.fixture
def desk(tmp_path):
    return solved(tmp_path)


@pytest.fixture
def load_report(tmp_path):
    (tmp_path / "in").mkdir()
    path = tmp_path / "in" / "load.csv"
    rows = [f"{at(hour):%Y-%m-%d %H:%M},{30 + hour}" for hour in range(4)]
    path.write_text("\n".join(["Time,Demand (MW)", *rows]))
    return path


ONE_AREA_ONLY = {"actual", "compare", "genco", "clear"}
TAKE_AREAS = {
    "solve": {},
    "add-table": {"table": "Storage"},
    "add-names": {},
    "send": {"area": "South"},
    "revise": {"block": "02:00"},
    "why": {"block": "02:00"},
    "penalty": {},
    "next-day": {},
    "study": {"workers": "1"},
    "adequacy": {},
}
TESTED_APART = {
    *("import", "import-folder", "weather", "undo-next-day", "refresh-opening"),
    *("sweep", "worth", "maintain", "pool"),
}
NO_CASE = {"report"}


@pytest.mark.parametrize("job", sorted(JOBS.keys() - TESTED_APART - NO_CASE))
def test_a_job_takes_areas_or_says_that_it_cannot(tmp_path, monkeypatch, job):
    """A new job fails here until it is put in one list or the other."""
    monkeypatch.setenv("UCP_XL_CACHE", str(tmp_path))
    market = [["Time", "Price (Rs/kWh)", "Area"], *([at(h), 9, "South"] for h in range(12))]
    desk = solved(tmp_path, **({"Market": market} if job == "genco" else {}))
    if job in ONE_AREA_ONLY:
        with pytest.raises(InputError, match=r"one area only.* 2: North and South"):
            desk.run(job)
    else:
        assert desk.run(job, **TAKE_AREAS[job]).lines


def test_a_solve_writes_the_flows_and_the_prices(desk):
    assert sum(desk.column("Result_Costs", "Total cost (Rs)")) == pytest.approx(COST)
    assert desk.column("Result_Flows", "Tie") == pytest.approx([40, 60, 60, 50])
    assert desk.column("Result_AreaPrices", "North") == pytest.approx([2, 2, 2, 2])
    assert desk.column("Result_AreaPrices", "South") == pytest.approx([2, 3, 5, 2])
    assert desk.column("Result_Limits", "One more MW saves (Rs)") == pytest.approx([4000])


def test_the_sheets_of_areas_are_emptied_when_the_areas_go(desk):
    desk.type("Lines", 1, 0, [None] * 4)
    desk.type("Demand", 0, 1, ["Demand (MW)", "Notes"])
    desk.run("solve")
    assert "Emptied" in desk.rows("Result_Flows")[0][0]


def test_a_look_ahead_reports_the_span_alone(tmp_path):
    desk = solved(tmp_path, Settings=settings(["Look-ahead (h)", 4]))
    assert desk.column("Result_AreaPrices", "South") == pytest.approx([2, 3, 5, 2])
    assert desk.run("revise", block="01:00").figures["total_cost"] == pytest.approx(COST)


def test_the_sheets_to_send_are_one_areas(desk):
    with pytest.raises(InputError, match=r"Set Own area.*North or South"):
        desk.run("send")
    with pytest.raises(InputError, match="'East'; expected North or South"):
        desk.run("send", area="East")
    (file,) = desk.run("send", area="south").files
    assert file.label.endswith("South")
    assert desk.column("Result_StationRequisition", "Net at the boundary")[::4] == [
        40,
        100,
        140,
        50,
    ]
    assert desk.column("Result_Outlook", "Demand with losses (MW)") == pytest.approx(SOUTH)
    assert "Coal" not in str(desk.rows("Result_UnitOrders"))


def test_a_solve_writes_the_own_areas_sheets_and_bids(tmp_path):
    header = ["Time", "Price (Rs/kWh)", "Max buy (MW)", "Area"]
    market = [header, *([at(hour), 4, 30, "South"] for hour in range(12))]
    desk = solved(tmp_path, Market=market, Settings=settings(["Own area", "South"]))
    assert desk.column("Result_Bids", "Buys (MW)") == pytest.approx([0, 0, 20, 0])
    assert desk.column("Result_Bids", "Marginal price (Rs/kWh)") == pytest.approx([2, 3, 4, 2])


def test_why_uses_the_areas_price_and_names_the_line(desk):
    (coal,) = desk.run("why", name="Coal", block="02:00").lines
    assert "Rs 2.00/kWh in North" in coal
    assert "cheaper in North than in another area, and the flow on Tie (60 MW)" in coal
    assert desk.run("why", name="tie", block="02:00").lines == [
        "Tie carries 60 MW from North to South: that is its limit."
    ]
    assert "Drawing 80 MW" in desk.run("why", name="Grid", block="03:00", cost=True).lines[-1]


def test_a_line_outage_is_revised_for_and_explained(desk):
    desk.run("revise", block="00:00")  # An hourly solve keeps no inputs, but a revision does.
    desk.type(
        "Outages",
        1,
        0,
        ["Tie", at(2), at(3), 20],
    )
    desk.type("Generators", 2, 2, [50])
    lines = desk.run("revise", block="02:00").lines
    assert "The limit of Tie has changed from 02:00 to 03:00." in lines
    assert "The limit of Tie the other way has changed from 02:00 to 03:00." in lines
    assert desk.column("Result_Flows", "Tie") == pytest.approx([40, 60, 20, 50])
    assert desk.column("Result_AreaPrices", "South")[:2] == pytest.approx([2, 3])
    assert desk.column("Result_Dispatch", "Shortage in South (MW)") == pytest.approx([0, 0, 10, 0])
    first = desk.run("why", block="02:00").lines[0]
    assert "Demand not met in South, up to 10 MW. The flow on Tie (20 MW) is at" in first


def test_a_trip_in_the_past_cuts_the_flow_that_it_fed(desk):
    desk.type("Outages", 1, 0, ["Coal", at(1), at(9), 0])
    desk.run("revise", block="02:00")
    assert desk.column("Result_Dispatch", "Shortage (MW)") == pytest.approx([0, 80, 0, 0])
    assert desk.column("Result_Flows", "Tie")[2:] == pytest.approx([-20, -20])


def test_next_day_carries_the_state_and_is_undone(desk):
    desk.run("next-day")
    case = read_book(FileBook(desk.path), areas=True).case
    assert (case.timeline.start, case.units[0].initial_output) == (at(4), 70)
    desk.run("undo-next-day")
    assert read_book(FileBook(desk.path), areas=True).case.timeline.start == at(0)


def test_the_opening_state_is_refreshed_from_the_day_before(desk, tmp_path):
    (tmp_path / "next").mkdir()
    tomorrow = Desk(tmp_path / "next", **tables(Settings=settings(start=(["Start", at(4)],))))
    tomorrow.run("refresh-opening", from_=str(desk.path))
    assert read_book(FileBook(tomorrow.path), areas=True).case.units[0].initial_output == 70


def test_worth_and_sweep_keep_the_line(tmp_path, monkeypatch):
    monkeypatch.setenv("UCP_XL_CACHE", str(tmp_path))
    desk = Desk(tmp_path, **tables(Sweeps=[["Case", "Demand change (%)"], ["More", 10]]))
    # Without Grid, Gas gives its 120 MWh. As one node, Coal would have given 80 of them.
    (grid,) = desk.run("worth", source=["Grid"], workers="1").figures["sources"]
    assert grid["saves"] == pytest.approx(120 * 2000)
    # Coal gives 17 MWh more, Grid 10 and Gas 16.
    more = desk.run("sweep", workers="1").figures["cases"][-1]
    assert more["total_cost"] == pytest.approx(COST + 17 * 2000 + 10 * 3000 + 16 * 5000)


def test_there_may_be_500_areas_and_no_more(tmp_path):
    def chain(areas):
        names = ["North", "South", *(f"Bus {n}" for n in range(areas - 2))]
        lines = [[f"L{n}", *ends, 60] for n, ends in enumerate(pairwise(names))]
        return Desk(tmp_path, **tables(Lines=[LINES, *lines]))

    assert chain(500).run("solve").figures["total_cost"] == pytest.approx(COST)
    with pytest.raises(InputError, match="501 areas; the most is 500"):
        chain(501).run("solve")


def demands(desk):
    return read_book(FileBook(desk.path), areas=True).case.area_index.demand_mw.tolist()


def test_a_load_report_goes_into_its_areas_column(desk, load_report):
    with pytest.raises(InputError, match="A load report is for one area"):
        desk.run("import", file=str(load_report), as_="demand")
    assert desk.run("import", file=str(load_report), as_="demand", area="north").figures["ready"]
    assert demands(desk) == [[30, 31, 32, 33], SOUTH]


def test_a_folder_is_taken_for_the_own_area(tmp_path, load_report):
    desk = Desk(tmp_path, **tables(Settings=settings(["Own area", "South"])))
    desk.run("import-folder", folder=str(load_report.parent))
    assert demands(desk) == [[20] * 4, [30, 31, 32, 33]]


def test_weather_finds_the_times_of_an_areas_demand(desk):
    assert span_to_fill(FileBook(desk.path), {}).periods == 12


def test_the_python_api_gives_the_tables():
    frames = {name: pd.DataFrame(rows[1:], columns=rows[0]) for name, rows in tables().items()}
    found = solve_tables(frames)
    assert found.total_cost == pytest.approx(COST)
    assert np.allclose(found.tables["Result_Flows"]["Tie"], [40, 60, 60, 50])


@pytest.mark.parametrize(
    ("table", "row", "column", "typed", "said"),
    [
        ("Generators", 1, 7, "Nort", "Generators!H2: 'Nort' is not an area.*nearest is 'North'"),
        ("Generators", 1, 7, None, "Generators!H2: Coal has no Area; expected North or South"),
        ("Lines", 1, 2, "North", "Lines!C2: Tie runs from North to itself"),
        ("Settings", 1, 0, "Own area", "Settings!B2: '0' is not an area"),
        ("Demand", 2, 2, None, "Demand!C3: Demand of South is blank for 04 Jan 2016 01:00"),
        ("Demand", 2, 2, "shut", "Demand!C3: South .MW. is 'shut'"),
    ],
)
def test_an_error_names_its_cell(tmp_path, table, row, column, typed, said):
    desk = Desk(tmp_path, **tables())
    desk.type(table, row, column, [typed])
    with pytest.raises(InputError, match=said):
        desk.run("solve")


def listed_demand(hours=4):
    rows = [[[at(h), "North", 20], [at(h), "South", SOUTH[h]]] for h in range(hours)]
    return [["Time", "Area", "Demand (MW)"], *(row for pair in rows for row in pair)]


def with_columns(*headers, figures=(), south=SOUTH):
    return [["Time", *headers], *([at(h), 20, mw, *figures] for h, mw in enumerate(south))]


def reading(folder, **changed):
    return read_book(FileBook(Desk(folder, **tables(**changed)).path), areas=True)


@pytest.mark.parametrize(
    ("demand", "said"),
    [
        (listed_demand()[:-1], "Demand of South is blank for 04 Jan 2016 03:00"),
        ([*listed_demand(), [at(0), "So-uth", 5]], "'So-uth' is also spelt 'South'"),
        ([["Time", "Demand (MW)"], *([at(h), 9] for h in range(4))], "not say which area"),
        (with_columns("North", "South", "South ATC", figures=[9]), "D1: Import limit is for all"),
    ],
)
def test_demand_that_is_not_each_areas_is_refused(tmp_path, demand, said):
    with pytest.raises(InputError, match=said):
        reading(tmp_path, Demand=demand)


def test_a_header_may_give_an_area_and_what_it_holds(tmp_path):
    headers = "North load (GW)", "Demand_South", "South reserve (MW)"
    north, south = reading(tmp_path, Demand=with_columns(*headers, figures=[7])).case.areas
    assert (north.name, *north.demand_mw, *north.reserve_mw) == ("North", *[20_000] * 4, *[0] * 4)
    assert (south.name, *south.demand_mw, *south.reserve_mw) == ("South", *SOUTH, *[7] * 4)


@pytest.mark.parametrize(
    ("changed", "said"),
    [
        (
            {"Lines": [LINES, ["Tie", "North", "Suoth", 60]]},
            "Lines!C2: 'Suoth' has no demand, no source and no onward line, so Tie carries "
            "nothing. The nearest is 'South'.",
        ),
        (
            {"Lines": [[*LINES, "In service"], ["Tie", "North", "South", 60, "No"]]},
            "Lines!E1: 'In service' is not used: every row is in service.",
        ),
        (
            {"EnergyLimits": [["Name", "Max (MWh/day)", "Area"], ["Coal", 9000, "South"]]},
            "EnergyLimits!C1: 'Area' is not used: a row holds for the sources that it names",
        ),
        (
            {"Corridors": [["Name", "Into", "Max (MW)"], ["ATC", "North; South", 5]]},
            "Corridors!B2: No line runs into these areas from another, so ATC limits nothing.",
        ),
        (
            {"Demand": with_columns("North", "South", "Demand (MW)", figures=[60])},
            "Demand!D3: 'Demand (MW)' is 60 here, but the areas add up to 120.",
        ),
    ],
)
def test_a_figure_that_does_nothing_is_warned_of(tmp_path, changed, said):
    (warning,) = reading(tmp_path, **changed).warnings
    assert warning.startswith(said)


def test_a_hub_and_a_true_sum_draw_no_warning(tmp_path):
    lines = [LINES, ["In", "North", "Hub", 60], ["Out", "Hub", "South", 60]]
    demand = with_columns("North", "South", "Demand (MW)", figures=[60], south=[40] * 4)
    assert not reading(tmp_path, Lines=lines, Demand=demand).warnings


def test_check_finds_what_pool_would_refuse(tmp_path, capsys):
    shares = [["Name", "Area", "Share (%)"], ["Coal", "North", 60], ["Coal", "South", 50]]
    assert main(["check", str(Desk(tmp_path, **tables(Shares=shares)).path)]) == 0
    assert "Warning: Shares!C3: The shares in Coal add up to 110%" in capsys.readouterr().out


def test_why_does_not_blame_an_exchange_beyond_a_full_line(tmp_path):
    # At 02:00 South sells its 5 MW at Rs 9. Selling more would not move Coal, as Tie is full.
    market = [["Time", "Price (Rs/kWh)", "Max sell (MW)", "Area"]]
    desk = solved(tmp_path, Market=[*market, *([at(h), 9, 5, "South"] for h in range(4))])
    (coal,) = desk.run("why", name="Coal", block="02:00").lines
    assert "Max sell" not in coal
    assert "Tie (60 MW) is at the limit" in coal
    assert "Max sell of 5 MW" in desk.run("why", name="Gas", block="02:00").lines[0]


def test_a_sweep_changes_a_line_a_corridor_or_one_areas_demand(tmp_path, monkeypatch):
    monkeypatch.setenv("UCP_XL_CACHE", str(tmp_path))
    sweeps = [
        ["Case", "Applies to", "Max (MW)", "Demand change (%)"],
        ["Wider", "tie", 80, None],
        ["Tighter", "ATC", 55, None],
        ["Growth", "north", None, 50],
    ]
    corridors = [["Name", "Into", "Max (MW)"], ["ATC", "South", 200]]
    desk = Desk(tmp_path, **tables(Sweeps=sweeps, Corridors=corridors))
    costs = [case["total_cost"] - COST for case in desk.run("sweep", workers="1").figures["cases"]]
    # Wider: Coal takes 20 MWh from Grid, and all 20 from Gas, which need not start.
    # Tighter: Grid and Gas each take 5 MWh from Coal. Growth: Coal gives 10 MW more for 4 h.
    assert costs == pytest.approx([0, -20_000 - 60_000 - 10_000, 5_000 + 15_000, 80_000])


def test_a_report_of_transfer_capability_caps_its_line(desk, load_report):
    load_report.write_text(load_report.read_text().replace("Demand (MW)", "Tie (MW)"))
    desk.run("import", file=str(load_report), as_="availability")
    (tie,) = read_book(FileBook(desk.path), areas=True).case.lines
    assert tie.max_mw.tolist() == [30, 31, 32, 33]


def test_a_load_report_goes_into_its_areas_rows(tmp_path, load_report):
    demand = listed_demand(hours=2)
    demand[4][0] = None  # As under a merged cell.
    desk = Desk(tmp_path, **tables(Demand=demand))
    south = desk.run("import", file=str(load_report), as_="demand", area="south")
    assert not south.figures["ready"]
    assert desk.column("Demand", "Area") == ["North", "South", "North", *["South"] * 3]
    assert desk.column("Demand", "Demand (MW)") == [20, 30, 20, 31, 32, 33]
    load_report.write_text(load_report.read_text().replace(",3", ",1"))
    assert desk.run("import", file=str(load_report), as_="demand", area="North").figures["ready"]
    assert demands(desk) == [[10, 11, 12, 13], [30, 31, 32, 33]]


def test_a_load_report_finds_a_worded_column_and_says_who_lacks_its_rows(tmp_path, load_report):
    demand = with_columns("North", "South load (GW)", south=[1, 1])
    desk = Desk(tmp_path, **tables(Demand=demand))
    warnings = desk.run("import", file=str(load_report), as_="demand", area="South").warnings
    assert desk.column("Demand", "South load (GW)") == [0.03, 0.031, 0.032, 0.033]
    assert "The new rows of Demand have no North." in warnings


def test_a_shortage_on_an_island_leaves_a_lines_worth_in_money(tmp_path):
    desk = solved(tmp_path, Demand=with_columns("North", "South", "Isle", figures=[5]))
    # As without Isle: Rs 1,000 at 01:00 and Rs 3,000 at 02:00.
    assert desk.column("Result_Limits", "One more MW saves (Rs)") == pytest.approx([4000])
    said = " ".join(str(cell) for row in FileBook(desk.path).rows("Areas") for cell in row)
    assert "lower the penalties" not in said
    assert "congestion rent" not in said


def test_why_names_the_limit_that_is_full_in_the_block_asked_about(tmp_path):
    # South has 230 MW of its own. Tie is full at 01:00, and ATC at 02:00, when most is short.
    desk = solved(
        tmp_path,
        Demand=with_columns("North", "South", south=[40, 300, 300, 50]),
        Corridors=[["Name", "Into", "Max (MW)"], ["ATC", "South", 200]],
        Outages=[["Name", "From", "Back at", "Available (MW)"], ["ATC", at(2), at(3), 10]],
    )
    (early,), (worst,) = (desk.run("why", name="South", block=t).lines for t in ("01:00", "02:00"))
    assert "In this block, the flow on Tie (60 MW) is at the limit. At its worst, " in early
    assert "up to 60 MW. The flow on ATC (10 MW) is at the limit" in worst
