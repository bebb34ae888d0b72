"""Firm trades from a workbook to the sheets, on the four-hour day of `books`."""

import pytest

from tests.jobs.desk.books import COAL, COST, GAS, UNIT, Desk, at, settings
from ucp_xl.cells.errors import InputError
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.inputs.reader import read_book
from ucp_xl.results.audit import audit

HEADER = ["Name", "Kind", "From", "To", "MW", "Price (Rs/kWh)"]
MARKET = ["Time", "Price (Rs/kWh)", "Max buy (MW)", "Max sell (MW)"]
# 20 MW sold in hour 1 comes from Coal, and 20 MW bought in hour 3 spares Gas and its start.
ROWS = [HEADER, ["DAM", "DAM", at(0), at(1), -20, 4], ["DAM", "DAM", at(2), at(3), 20, 6]]
BLOCKS = [[at(0), -20, 4], [at(1), None, None], [at(2), 20, 6], [at(3), 0, None]]
OBJECTIVE = COST + 40_000 - 110_000
MONEY = -80_000 + 120_000


def read(desk):
    return read_book(FileBook(desk.path))


def traded(desk):
    return {trade.name: trade.mw.tolist() for trade in read(desk).case.trades}


def imported(desk, file, text, **arguments):
    path = desk.path.with_name(file)
    path.write_text(text)
    return desk.run("import", file=str(path), as_="trades", **arguments)


@pytest.mark.parametrize(
    "tables",
    [
        {"Trades": ROWS},
        {"Trades": [["Time", "DAM (MW)", "DAM price (Rs/kWh)"], *BLOCKS]},
        {"Trades": [["Time", "MW", "Price (Rs/kWh)"], *BLOCKS]},
        {"Trades": [["Time", "MW", "Price", "Name"], *([*row, "DAM"] for row in BLOCKS)]},
        {"TradeBlocks": [["Time", "DAM (MW)", "DAM price (Rs/kWh)"], *BLOCKS]},
    ],
)
def test_a_trade_is_in_the_balance_and_the_total_cost_but_not_the_objective(tmp_path, tables):
    desk = Desk(tmp_path, **tables)
    costs = desk.solve().costs
    assert (costs.objective, costs.total_cost) == pytest.approx((OBJECTIVE, OBJECTIVE + MONEY))
    assert desk.column("Result_Dispatch", "Coal") == pytest.approx([120] * 4)
    assert not read(desk).warnings


def test_rows_of_one_name_add_up_and_part_of_a_period_counts_for_its_energy(tmp_path):
    rows = [["Bank", "Banking", at(0), at(2), 10, None], ["bank", "Banking", at(1.5), at(9), -4]]
    assert traded(Desk(tmp_path, Trades=[HEADER, *rows])) == {"Bank": [10, 8, -4, -4]}


def test_a_purchase_uses_the_import_limit(tmp_path):
    rows = [HEADER, ["PTC", None, at(2), at(3), 20, 4]]
    desk = Desk(tmp_path, Trades=rows, Settings=settings(["Import limit (MW)", 70]))
    desk.solve()
    assert desk.column("Result_Dispatch", "Grid")[2] == pytest.approx(50)


@pytest.mark.parametrize(
    ("row", "cell"),
    [
        (["DAM", None, at(2), at(1), 20, 4], "D2"),
        (["DAM", None, at(0), at(1), "lots", 4], "E2"),
        (["DAM", None, at(0), at(1), None, 4], "E2"),
        (["Coal", None, at(0), at(1), 20, 4], "A2"),
    ],
)
def test_a_bad_trade_names_its_cell(tmp_path, row, cell):
    with pytest.raises(InputError, match=f"Trades!{cell}"):
        read(Desk(tmp_path, Trades=[HEADER, row]))


def test_a_column_may_say_which_are_sales(tmp_path):
    def rows(*trades):
        body = ([f"T{n}", None, at(0), at(4), mw, 4, side] for n, (mw, side) in enumerate(trades))
        return Desk(tmp_path, Trades=[[*HEADER, "Buy/Sell"], *body])

    desk = rows((5, "Sell"), (-6, "sale"), (7, "Buy"), (-8, None))
    assert [mw[0] for mw in traded(desk).values()] == [-5, -6, 7, -8]
    for trade, cell in (((-5, "Buy"), "E2"), ((5, "S"), "G2")):
        with pytest.raises(InputError, match=f"Trades!{cell}"):
            read(rows(trade))


def test_blocks_that_are_far_apart_or_hold_only_text_are_not_passed_over(tmp_path):
    header = ["Time", "Bank (MW)"]
    desk = Desk(tmp_path, Trades=[header, [at(0), 5], [at(2), 5]])
    assert "lasting 2 h" in str(read(desk).warnings)
    with pytest.raises(InputError, match="Trades!B2"):
        read(Desk(tmp_path, Trades=[header, [at(0), "five"], [at(1), "six"]]))


def test_a_sale_typed_as_positive_is_doubted(tmp_path):
    desk = Desk(tmp_path, Trades=[HEADER, ["Sale to Delhi", None, at(0), at(1), 20, 4]])
    assert "read as bought" in str(read(desk).warnings)


@pytest.mark.parametrize(
    ("mw", "unmet", "cause"),
    [(-200, "shortage_mw", "already sold under PTC"), (270, "surplus_mw", "already bought under")],
)
def test_a_trade_that_cannot_be_honoured_is_a_shortfall_with_its_cause(tmp_path, mw, unmet, cause):
    # Hour 3 has 220 MW of demand, and 350 MW of supply that can all stop.
    desk = Desk(tmp_path, Trades=[HEADER, ["PTC", None, at(2), at(3), mw, 4]])
    assert getattr(desk.solve().costs, unmet) == pytest.approx([0, 0, 70 if mw < 0 else 50, 0])
    assert cause in str(FileBook(desk.path).rows("Checks"))


def test_the_audit_finds_a_schedule_that_ignores_a_trade(tmp_path):
    schedule = Desk(tmp_path).solve().schedule
    breaches = audit(read(Desk(tmp_path, Trades=ROWS)).case, schedule)
    assert [(found.rule, found.period) for found in breaches] == [("balance", 0), ("balance", 2)]


def test_a_sale_stands_through_a_trip_and_its_revision(tmp_path):
    desk = Desk(tmp_path, Trades=[HEADER, ["DAM", None, at(0), at(4), -20, 4]])
    desk.solve()
    desk.type("Outages", 1, 0, ["Coal", at(3), at(9)])
    desk.run("revise", block="4")
    # Hour 4 needs 140 MW without Coal.
    last = [desk.column("Result_Dispatch", name)[3] for name in ("DAM", "Grid", "Gas")]
    assert last == pytest.approx([-20, 80, 60])


def test_a_trade_entered_for_a_revision_is_met_from_then(tmp_path):
    desk = Desk(tmp_path, Trades=[HEADER], Market=[MARKET, *([at(h), 4, 0, 0] for h in range(4))])
    desk.solve()
    desk.type("Trades", 1, 0, ["RTM", None, at(2), at(3), 20, 4])
    desk.run("revise", block="3")
    assert desk.column("Result_Dispatch", "Gas") == [0] * 4
    assert "RTM" in str(FileBook(desk.path).rows("Revision"))


def test_a_planned_trade_that_has_cleared_is_not_counted_twice_in_the_past(tmp_path):
    # The plan buys 20 MW in every hour, since that is the cheapest power.
    market = [MARKET, *([at(hour), 1, 20, 0] for hour in range(4))]
    desk = Desk(tmp_path, Trades=[HEADER], Market=market)
    desk.solve()
    desk.type("Trades", 1, 0, ["RTM", None, at(0), at(1), 20, 1])
    for block in ("2", "3"):
        outcome = desk.run("revise", block=block)
        assert desk.column("Result_Dispatch", "Bought (MW)") == pytest.approx([0, 20, 20, 20])
        assert outcome.figures["cost_change"] == pytest.approx(0, abs=1)
        assert not outcome.warnings


def test_next_day_and_the_look_ahead_see_a_trade_that_runs_on(tmp_path):
    rows = [HEADER, ["PTC", None, at(3), at(6), 10, 4]]
    desk = Desk(tmp_path, Trades=rows, Settings=settings(["Look-ahead (h)", 1]))
    assert read(desk).ahead.firm_mw.tolist() == [0, 0, 0, 10, 10]
    desk.solve()
    desk.run("next-day")
    assert traded(desk) == {"PTC": [10, 10, 0, 0]}


def test_bids_sit_on_top_of_trades_and_under_the_ceiling(tmp_path):
    # With 20 MW sold in hour 2, Grid gives 50 MW. In hour 3 Gas costs more than the ceiling.
    desk = Desk(
        tmp_path,
        Trades=[HEADER, ["DAM", None, at(1), at(2), -20, 4]],
        Market=[MARKET, *([at(hour), 9, 50 if hour == 1 else 20, 0] for hour in range(4))],
        Settings=settings(["Price ceiling (Rs/kWh)", 4]),
    )
    desk.solve()
    assert desk.column("Result_BidCurve", "Buy 1 price (Rs/MWh)") == [2000, 3000, 4000, 2000]
    assert desk.column("Result_BidCurve", "Buy 1 cumulative (MW)") == [20, 50, 10, 20]


def test_a_trade_by_block_needs_an_area_once_there_are_two(tmp_path):
    desk = Desk(
        tmp_path,
        Generators=[
            ["Name", "Min (MW)", "Max (MW)", "Energy charge", "Area"],
            ["A", 0, 99, 2, "N"],
        ],
        Contracts=None,
        Demand=[["Time", "N", "S"], *([at(hour), 10, 10] for hour in range(4))],
        Lines=[["Name", "From", "To", "Max (MW)"], ["Tie", "N", "S", 50]],
        TradeBlocks=[["Time", "DAM (MW)", "DAM price (Rs/kWh)"], *BLOCKS],
    )
    with pytest.raises(InputError, match="DAM has no Area"):
        read_book(FileBook(desk.path), areas=True)


CLEARED = """Date,Time,Buy (MW),Sell (MW),Price (Rs/MWh)
2016-01-04,00:00,,20,4000
2016-01-04,01:00,,,3000
2016-01-04,02:00,20,,6000
2016-01-04,03:00,0,0,3000
"""


def test_cleared_volumes_are_imported_and_a_second_copy_replaces_the_first(tmp_path):
    desk = Desk(tmp_path)
    imported(desk, "DAM result.csv", CLEARED.replace(",,,", ",5,,"))
    imported(desk, "DAM result (2).csv", CLEARED)
    assert traded(desk) == {"DAM": [-20, 0, 20, 0]}
    assert desk.solve().costs.total_cost == pytest.approx(OBJECTIVE + MONEY)


def test_another_market_is_imported_beside_what_is_there(tmp_path):
    desk = Desk(tmp_path, Trades=[HEADER, ["PTC", None, at(0), at(4), 5, 4]])
    imported(desk, "DAM.csv", CLEARED)
    late = "Time,Cleared (MW),Price (Rs/kWh)\n2016-01-04 02:00,-7,5\n2016-01-04 03:00,8,5\n"
    imported(desk, "late.csv", late, name="RTM")
    assert traded(desk) == {"PTC": [5] * 4, "DAM": [-20, 0, 20, 0], "RTM": [0, 0, -7, 8]}


def test_blocks_that_an_earlier_trade_lacks_draw_no_warning(tmp_path):
    desk = Desk(tmp_path)
    session = "Time,Sold (MW),Price (Rs/kWh)\n2016-01-04 02:00,7,5\n2016-01-04 03:00,8,5\n"
    imported(desk, "RTM.csv", session)
    assert not imported(desk, "DAM.csv", CLEARED).warnings
    assert traded(desk) == {"RTM": [0, 0, -7, -8], "DAM": [-20, 0, 20, 0]}


def test_prices_that_cannot_be_read_are_not_dropped_in_silence(tmp_path):
    text = "Time,Buy (MW),Price\n" + "".join(f"2016-01-04 0{h}:00,5,$3\n" for h in range(4))
    assert "No price was read for DAM" in str(imported(Desk(tmp_path), "DAM.csv", text).warnings)


def test_the_whole_markets_volume_is_not_taken_for_ours(tmp_path):
    text = "Time,MCV (MW),MCP (Rs/MWh)\n2016-01-04 00:00,9000,3000\n2016-01-04 01:00,9100,3100\n"
    with pytest.raises(InputError, match="whole market"):
        imported(Desk(tmp_path), "snapshot.csv", text)


def cleared(headers, *rows):
    return "\n".join([f"Time,{headers}", *(f"{at(hour)},{row}" for hour, row in enumerate(rows))])


def test_a_bad_cell_is_not_sent_to_an_option_that_trades_refuse(tmp_path):
    with pytest.raises(InputError, match=r"DAM.csv!B3: .*'2o'; expected a number. Correct it\.$"):
        imported(Desk(tmp_path), "DAM.csv", cleared("Buy (MW)", 10, "2o", 0, 0))


@pytest.mark.parametrize(("mark", "warned"), [("n/a", 1), ("NULL", 1), ("-", 0), ("nil", 0)])
def test_a_figure_that_is_not_known_is_no_trade_with_a_warning(tmp_path, mark, warned):
    desk = Desk(tmp_path)
    text = cleared("Buy (MW),Price (Rs/kWh)", "10,3", f"{mark},3", "0,n/a", "0,3")
    warnings = imported(desk, "DAM.csv", text).warnings
    assert [warning.partition(":")[0] for warning in warnings] == ["DAM.csv!B3"] * warned
    assert traded(desk) == {"DAM": [10, 0, 0, 0]}


def test_a_later_session_does_not_cancel_an_earlier_one_in_silence(tmp_path):
    desk, headers = Desk(tmp_path), "Buy (MW),Price (Rs/kWh)"
    first = cleared(headers, "0,3", "10,3", "0,3", "0,3")
    for _ in range(2):
        assert imported(desk, "RTM 1.csv", first).warnings == []
    (warning,) = imported(desk, "RTM 2.csv", cleared(headers, "0,3", ",", "20,4", "0,3")).warnings
    assert "replaces 10 MWh that RTM already had, for 04 Jan 2016 01:00 to 02:00" in warning
    assert imported(desk, "RTM 1.csv", first, name="RTM 1").warnings == []
    assert traded(desk) == {"RTM": [0, 0, 20, 0], "RTM 1": [0, 10, 0, 0]}


def test_each_direction_has_its_own_price(tmp_path):
    desk, headers = Desk(tmp_path), "Buy (MW),Sell (MW),Buy price (Rs/kWh),Sell price (Rs/kWh)"
    imported(desk, "DAM.csv", cleared(headers, "0,20,9,4", "0,0,9,1", "20,0,6,1", "0,0,9,1"))
    assert desk.solve().costs.total_cost == pytest.approx(OBJECTIVE + MONEY)
    both = cleared(headers, "5,20,9,4", *["0,0,9,1"] * 3)
    with pytest.raises(InputError, match="00:00, DAM is both bought and sold, at two prices"):
        imported(desk, "DAM.csv", both)
    imported(desk, "DAM.csv", both, column="Sell (MW)")
    imported(desk, "DAM.csv", both, column="Buy (MW)", name="DAM in")
    assert [trade.hourly_cost.sum() for trade in read(desk).case.trades] == [-80_000, 45_000]


@pytest.mark.parametrize(
    ("most", "said"), [(0, "There are no bids"), (20, "Max starts per day, which is set for Gas")]
)
def test_send_says_what_the_bids_lack(tmp_path, most, said):
    units = [[*UNIT, "Max starts per day"], [*COAL, None], [*GAS, 1]]
    market = [MARKET, *([at(hour), 4, most, most] for hour in range(4))]
    desk = Desk(tmp_path, Generators=units, Market=market)
    desk.solve()
    assert said in desk.run("send").lines[1]
