"""The value of pooling, from typed tables, with the answers worked by hand."""

import json
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial

import numpy as np
import pytest
from pytest import approx

from tests.cases import contract, exact, line, network, unit
from tests.inputs.books import Sheets
from ucp_xl.api.frames import named_frames
from ucp_xl.case.shares import SharedStation
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.csv_folder import read_csv_folder
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.job import Request
from ucp_xl.jobs.studies.pool.pooling import pooling_of
from ucp_xl.jobs.studies.pool.reading import read_shares
from ucp_xl.jobs.studies.pool.sheet import pooling_lines
from ucp_xl.jobs.studies.pool.steps import Steps
from ucp_xl.jobs.studies.shared import session
from ucp_xl.jobs.studies.shared.batch import Batch
from ucp_xl.results.totals import totals_of
from ucp_xl.solve import solve_case

START = datetime(2024, 10, 15)
SHARES = ["Name", "Area", "Share (%)"]
UNITS = ["Name", "Station", "Area", "Min (MW)", "Max (MW)", "Energy charge (Rs/kWh)"]
# Alone, A draws 30 of its 50 in Pit for 30,000. B draws its 50 for 50,000 and makes 100 for
# 500,000. That is 580,000.
# Pooling Pit changes nothing while their own units stay as they are.
# With everything pooled, Pit gives 100 and Cheap 10, which fills the line; Dear gives 70. That is
# 100,000 + 20,000 + 350,000 = 470,000, at prices of 2 in A and 5 in B.
TWO = {
    "Generators": [
        UNITS,
        ["Pit 1", "Pit", "A", 0, 50, 1],
        ["Pit 2", "Pit", "A", 0, 50, 1],
        ["Cheap", None, "A", 0, 100, 2],
        ["Dear", None, "B", 0, 205, 5],
    ],
    "Demand": [["Time", "A", "B"], [START, 30, 150]],
    "Lines": [["Name", "From", "To", "Max (MW)"], ["Tie", "A", "B", 80]],
    "Shares": [SHARES, ["Pit", "A", 50], ["Pit", "B", 50]],
    "Settings": [["Setting", "Value"], ["Reserve (%)", 0], ["Gap (%)", 0]],
}


@pytest.fixture(autouse=True)
def solve_in_this_process(monkeypatch):
    monkeypatch.setattr(session, "Batch", partial(Batch, solver=partial(solve_case, isolate=False)))


def pool(book=MemoryBook, **tables):
    given = {name: rows for name, rows in (TWO | tables).items() if rows}
    outcome = JOBS["pool"].run(Request(book=book(given), arguments={"workers": "1"}))
    return outcome, json.loads(json.dumps(outcome.figures, allow_nan=False))


def objectives(figures):
    return [figures[step] for step in ("alone", "shared_pooled", "all_pooled")]


def test_an_undrawn_share_is_sold_and_a_full_line_earns_rent():
    outcome, figures = pool()
    assert objectives(figures) == approx([580_000, 580_000, 470_000])
    # A sells its 20 undrawn MW at 2 less 1. The 30 more MW on the line earn 5 less 2.
    assert figures["gains"] == approx({"A": 20_000, "B": 0}, abs=1e-6)
    assert figures["congestion_rent"] == approx(90_000)
    assert outcome.lines[0].startswith("Pooling everything saves Rs 1.1 lakh, or 18.97% of")
    assert outcome.lines[1] == "Pooling only the shared stations saves nothing."
    assert "Stations that give way, the most first: Dear in B." in outcome.lines
    assert not outcome.warnings
    moved = named_frames(outcome.sheets)["Study_PoolStations"]
    assert moved["Change (MWh)"].tolist() == approx([-30, 10, 20])


def test_pooling_shared_stations_puts_one_holders_spare_share_in_place_of_anothers_dear_one():
    # Alone, B draws 50 on Pit, 60 on Gas at 4 and makes 40: 520,000 with A's 30,000.
    # Pit's spare 20 then replaces Gas, for 60,000 less. Last, Cheap gives the 10 that the line
    # can still carry in place of Dear, and Gas's 20 again replace Dear's: 30,000 + 20,000 less.
    _, figures = pool(
        Generators=[*TWO["Generators"], ["Gas", None, "B", 0, 60, 4]],
        Shares=[*TWO["Shares"], ["gas", "b", 100]],
    )
    assert objectives(figures) == approx([520_000, 460_000, 410_000])


def test_with_no_shares_each_area_has_only_what_lies_in_it():
    outcome, figures = pool(Shares=None)
    assert objectives(figures) == approx([780_000, 780_000, 470_000])
    assert "no Shares" in outcome.warnings[0]


def test_prices_inside_an_area_are_taken_back_to_its_boundary():
    settings = [*TWO["Settings"], ["Intra-state loss (%)", 25]]
    _, figures = pool(Settings=settings, Demand=[["Time", "A", "B"], [START, 24, 120]])
    assert (figures["gains"]["A"], figures["congestion_rent"]) == approx((20_000, 90_000))


def test_spans_are_weighted():
    # The first day repeats the hour above. On the second, each needs just its share.
    days = [[START + timedelta(hours=h), *((30, 150) if h < 24 else (50, 50))] for h in range(48)]
    spans = [["From", "Days", "Stands for (days)"], [START, 1, 100], [days[24][0], 1, 265]]
    outcome, figures = pool(Demand=[["Time", "A", "B"], *days], Spans=spans)
    assert figures["alone"] == approx(24 * (100 * 580_000 + 265 * 100_000))
    assert figures["gains"]["A"] == approx(24 * 100 * 20_000)
    saved = named_frames(outcome.sheets)["Study_PoolSpans"]["Saving, everything (Rs lakh)"]
    assert saved.tolist() == approx([26.4, 0], abs=1e-6)


def test_a_saving_smaller_than_the_gaps_is_not_called_proven():
    alone = totals_of(exact(far_station()))
    pooled = replace(alone, parts={"All": 400}, objective=400, bound=380)
    steps = {"alone": alone, "shared_pooled": alone, "all_pooled": pooled}
    pooling = replace(pooling_of(Steps(*[exact(far_station())] * 3)), totals=steps)
    assert "saves Rs 10, or 2.44%" in (said := pooling_lines(pooling)[0])
    assert "not proven: it is within the solver's tolerance of Rs 20." in said


def test_a_shortage_that_pooling_ends_is_told_beside_the_money():
    outcome, figures = pool(Demand=[["Time", "A", "B"], [START, 30, 265]])
    assert figures["savings"]["total"]["shortage_mwh"] == approx(10)
    assert "Shortage falls by 10 MWh. The cost leaves this out." in outcome.lines[0]


def test_shares_that_leave_part_of_a_station_unheld_are_warned_of():
    outcome, figures = pool(Shares=[SHARES, ["Pit", "A", 50], ["Pit", "B", 40]])
    assert figures["alone"] == approx(30_000 + 40_000 + 550_000)
    assert outcome.warnings[0].startswith("Shares!C3: The shares in Pit add up to 90%.")


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        (["Pit", "A", 1], "B4", "A also has a share in Pit at Shares!A2"),
        (["Pit 1", "A", 10], "A4", "Pit 1 has shares as both Pit and Pit 1"),
        (["Dear", "Z", 10], "B4", "'Z' is not an area"),
        (["Deer", "A", 10], "A4", "The nearest is 'Dear'"),
        (["Dear", "A", 101], "C4", "at most 100"),
    ],
)
def test_a_bad_share_names_its_cell(row, cell, words):
    with pytest.raises(InputError) as raised:
        pool(Shares=[*TWO["Shares"], row])
    (problem,) = raised.value.problems
    assert (problem.sheet, problem.cell) == ("Shares", cell)
    assert words in problem.text


def test_shares_over_the_whole_and_a_single_area_are_refused():
    with pytest.raises(InputError, match=r"Shares!C3: The shares in Pit add up to 100\.1%"):
        pool(Shares=[SHARES, ["Pit", "A", 50], ["Pit", "B", 50.1]])
    units = [["Name", "Min (MW)", "Max (MW)", "Energy charge (Rs/kWh)"], ["Pit", 0, 50, 1]]
    with pytest.raises(InputError, match="two or more areas"):
        pool(Generators=units, Lines=None, Demand=[["Time", "Demand (MW)"], [START, 30]])


def test_a_sheet_or_file_called_shares_is_contracts_only_if_it_has_a_price(tmp_path):
    outcome, figures = pool(Sheets)
    assert (figures["alone"], outcome.warnings) == (approx(580_000), [])
    bought = [[*SHARES, "Capacity (MW)", "Energy charge (Rs/kWh)"], ["Far", "B", 10, 500, 3]]
    assert read_book(Sheets(TWO | {"Shares": bought}), areas=True).case.contracts[0].name == "Far"
    for book in (Sheets, lambda sheets: Sheets(sheets, Shares=("Shares", 0, 0, 1, 4))):
        # A has Pit to itself, and B has 50 of Far in place of Dear.
        assert pool(book, Shares=bought)[1]["alone"] == approx(680_000)
    (tmp_path / "Demand.csv").write_text("Time,A\n2024-10-15,30")
    for rows, name in ((bought, "Contracts"), (TWO["Shares"], "Shares")):
        (tmp_path / "Shares.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
        assert set(read_csv_folder(tmp_path)) == {"Demand", name}


def far_station(loss=0.0, **fields):
    return network(
        {"A": [0], "B": [90]},
        unit("S", 40, 100, 1, area="A", **fields),
        contract("KA", 100, 2, area="A"),
        contract("KB", 100, 9, area="B"),
        line("A", "B", 100, loss=loss),
        alone=(SharedStation(name="S", units=("S",), area="A", shares=(("A", 0.5), ("B", 0.5))),),
    )


def test_the_drawer_bears_the_loss_and_a_unit_with_no_taker_is_a_surplus():
    assert exact(far_station(loss=0.1)).objective == approx(50 + 45 * 9)
    case = far_station(must_run=True)
    cut = replace(case.lines[0], max_mw=np.zeros(1))
    assert exact(replace(case, lines=(cut,))).schedule.area_surplus[:, 0] == approx([40, 0])


def test_the_order_of_shares_never_reaches_the_solver():
    units = [*TWO["Generators"], ["Other", "Mine", "A", 0, 50, 1]]
    shares = [*TWO["Shares"][1:], ["Mine", "A", 40], ["Mine", "B", 60]]
    books = [
        MemoryBook(
            TWO | {"Generators": [UNITS, *units[1:][::way]], "Shares": [SHARES, *shares[::way]]}
        )
        for way in (1, -1)
    ]
    first, second = (read_shares(book, read_book(book, areas=True))[0] for book in books)
    assert first == second
    assert [station.name for station in first] == ["Mine", "Pit"]
