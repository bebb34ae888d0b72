"""Choosing a column, dates, units, repeats, gaps and merging."""

from datetime import timedelta

import pytest
from pytest import approx

from tests.jobs.downloads.reports import DAY, Imported, at, clock, load, slot, write
from tests.jobs.downloads.shapes import TITLE, B, H, day_of
from ucp_xl.cells.errors import InputError


@pytest.fixture
def report(tmp_path):
    return lambda *rows: write(tmp_path / "r.csv", rows)


def stamped(hours, value=load):
    return [["Time", "Load"], *([at(h), value(h)] for h in hours)]


def test_several_demands_are_listed_and_one_is_chosen_by_its_words(report):
    header = ["Hour", "Frequency", "DEMAND MET\n(MW)", "Load shedding", "Unrestricted demand"]
    path = report(TITLE, header, *([h + 1, 50, 700, 20, 720] for h in H))
    with pytest.raises(InputError, match=r'2 columns.*\n  "DEMAND MET \(MW\)"\n  "Unrestricted'):
        Imported(path)
    assert set(Imported(path, column="demand met").values.values()) == {700}
    assert set(Imported(path, column="unrestricted").values.values()) == {720}
    with pytest.raises(InputError, match="2 columns"):
        Imported(path, column="demand")
    with pytest.raises(InputError, match="No column is headed 'drawal'"):
        Imported(path, column="drawal")
    with pytest.raises(InputError, match="No column looks like market"):
        Imported(report(TITLE, *day_of(0)), "market")


@pytest.mark.parametrize(
    ("title", "header", "typed"),
    [
        ("", "MCP (Rs/MWh) *", 3250),
        ("", "Price (paise/kWh)", 325),
        ("", "price_inr_per_mwh", 3250),
        ("", "Rate (Rs./Unit)", 3.25),
        ("Prices in INR/MWh, volumes in MW", "MCP", "3,250.00"),
        ("Prices in paise per kWh", "N2", 325),
        ("", "MCP", 3250),
        ("", "MCP", 3.25),
    ],
)
def test_prices_come_in_rupees_a_unit(report, title, header, typed):
    path = report([title], TITLE, ["Block", "MCV", header], *([b + 1, 900, typed] for b in B))
    imported = Imported(path, "market", {"Demand": stamped(H)})
    assert imported.values == approx({at(b, 15): 3.25 for b in B})
    assert "no Max buy or Max sell" in imported.warned


def test_a_price_that_could_be_paise_or_rupees_is_refused(report):
    with pytest.raises(InputError, match="B2: MCP has no unit"):
        Imported(report(TITLE, ["Hour", "MCP"], *([h, 450] for h in H)), "market")


def test_areas_need_choosing_only_if_their_prices_differ(report):
    def prices(south):
        rows = ([slot(b), 3000, south if b == 80 else 3000, 3000] for b in B)
        return report(["INR/MWh"], TITLE, ["Time Block", "N2", "S1", "MCP"], *rows)

    assert set(Imported(prices(3000), "market").values.values()) == {3}
    with pytest.raises(InputError, match="3 columns"):
        Imported(prices(9000), "market")
    assert Imported(prices(9000), "market", column="s1").values[at(20)] == 9


def test_a_date_is_asked_for_and_never_guessed(report):
    for title, words in [
        (["Printed on 08-08-2025"], "does not say which day"),
        (["07-08-2025", "and", "09-08-2025"], "07 Aug 2025 or 09 Aug 2025"),
    ]:
        with pytest.raises(InputError, match=words):
            Imported(path := report(title, *day_of(0)))
        assert min(Imported(path, date="7 Aug 2025").values) == DAY
    with pytest.raises(InputError, match="--date is '31-02-2025'"):
        Imported(path, date="31-02-2025")


def test_a_date_moves_one_day_and_picks_from_several(report):
    moved = Imported(report(*stamped(H)), date="08-08-2025")
    assert moved.values == {at(h + 24): load(h) for h in H}
    assert "is for 07 Aug 2025, and is put on 08 Aug 2025" in moved.warned
    path = report(*stamped(range(72)))
    assert Imported(path, date="08-08-2025").values == {at(h): load(h) for h in range(24, 48)}
    with pytest.raises(InputError, match="does not have 11 Aug 2025"):
        Imported(path, date="11-08-2025")


def test_a_closing_reading_gives_way_to_the_next_day_and_a_lost_day_is_said(report):
    rows = [
        [at(24 * day), at(24 * day + h), h, 1 if h == 24 else load(24 * day + h)]
        for day in (3, 1, 0)
        for h in range(25)
    ]
    imported = Imported(report(["report_date", "observed_at", "report_hour", "load_mw"], *rows))
    assert imported.values == {at(h): load(h) for h in (*range(48), *range(72, 96))}
    assert "D76: load_mw is given twice for 08 Aug 2025 00:00: 1 here and 5888.5 at D27" in (
        imported.warned
    )
    assert "no Demand (MW) for 09 Aug 2025 (24 periods)" in imported.warned
    assert "Still to put right: Demand!A50: Demand has no row for 09 Aug" in imported.warned
    assert not imported.outcome.figures["ready"]


def test_rows_that_all_come_twice_with_other_values_are_refused(report):
    assert len(Imported(report(*stamped(H), *stamped(H)[1:])).values) == 24
    with pytest.raises(InputError, match="So are 23 more"):
        Imported(report(*stamped(H), *stamped(H, lambda h: 1)[1:]))


def test_gaps_are_filled_on_request_by_a_line_or_from_the_days_around(report):
    def shape(h):
        return 1000 + 100 * (h // 24) + (h % 24) ** 2

    path = report(*stamped([h for h in range(72) if h != 3 and not 34 <= h < 40], shape))
    assert at(3) not in Imported(path).values
    filled = Imported(path, fill_gaps=True)
    assert filled.values[at(3)] == (1004 + 1016) / 2
    assert filled.values[at(36)] == (1144 + 1344) / 2
    assert (
        "estimated for 07 Aug 2025 03:00 to 04:00 and 08 Aug 2025 10:00 to 16:00" in filled.warned
    )
    assert filled.outcome.figures["ready"]


def test_an_estimate_does_not_replace_what_the_workbook_has(report):
    path = report(*stamped([h for h in H if h != 3]))
    imported = Imported(path, tables={"Demand": stamped(H, lambda h: 7)}, fill_gaps=True)
    assert imported.values == {at(h): 7 if h == 3 else load(h) for h in H}


@pytest.mark.parametrize("cell", ["#N/A", "trip", "5 Hz"])
def test_a_cell_that_is_no_number_is_named(report, cell):
    path = report(*stamped(H, lambda h: cell if h == 5 else 100 * h + 1))
    with pytest.raises(InputError, match=f"r.csv!B7: Load is '?{cell}"):
        Imported(path)
    assert Imported(path, fill_gaps=True).values[at(5)] == 501


def test_a_row_whose_time_is_spoilt_is_named(report):
    rows = [[clock(60 * h).replace("05:", "o5:"), load(h)] for h in H]
    imported = Imported(report(TITLE, ["Time", "Load"], *rows))
    assert "A8: This is 'o5:00', not a time" in imported.warned
    assert imported.values == {at(h): load(h) for h in H if h != 5}


def test_merging_replaces_by_time_and_says_so(report):
    before = stamped(range(48), lambda h: 7)
    imported = Imported(report(*stamped(range(24, 72))), tables={"Demand": before})
    assert imported.values == {at(h): 7 if h < 24 else load(h) for h in range(72)}
    assert "gains 24 rows" in imported.said
    assert "replacing 24" in imported.said


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["Time (UTC)", "Load"], *stamped(H)[1:]], "expected IST"),
        ([["Time", "Load"], *([f"{at(h).isoformat()}Z", 1] for h in H)], "A2.*no time zone"),
        ([["Date", "Load"], *([DAY + timedelta(d), 1] for d in H)], "by time of day"),
        (stamped(H, lambda h: 5 - h), "negative in 18 of the periods"),
        ([*stamped(H), [at(999_999), 1]], "A26.*Correct this row's date"),
        ([TITLE, *day_of(0), [31, 1]], "A27: 31 is not an hour"),
    ],
)
def test_what_cannot_be_read_safely_is_refused(report, rows, words):
    with pytest.raises(InputError, match=words):
        Imported(report(*rows))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"\r\n<html><p>Please log in", "web page.*no table"),
        ("<table>".encode("utf-16"), "web page"),
        (b"<", "web page"),
        (b"<Workbook", "no table"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "Excel 97-2003"),
        (b"PK\x03\x04 cut short", "truncated"),
        (b"%PDF-1.7", "PDF"),
        (b"", "empty"),
    ],
)
def test_a_file_is_known_by_its_content(tmp_path, content, words):
    (path := tmp_path / "report.xls").write_bytes(content)
    with pytest.raises(InputError, match=words):
        Imported(path)


def test_text_with_tabs_is_read_under_any_name(tmp_path):
    (path := tmp_path / "report.xls").write_text("\n".join(f"{t}\t{v}" for t, v in stamped(H)))
    assert Imported(path).values == {at(h): load(h) for h in H}


def test_a_report_for_days_that_are_not_scheduled_says_so(report):
    settings = [["Setting", "Value"], ["Days", 1]]
    tables = {"Demand": stamped(H), "Settings": settings}
    assert "does not include" in Imported(report(*stamped(range(24, 48))), tables=tables).warned
    assert Imported(report(*stamped(H)), tables=tables).warned == ""


@pytest.mark.parametrize("typo", [2, 25])
def test_one_mistyped_hour_does_not_move_the_others(report, typo):
    rows = [[typo if h == 19 else h + 1, load(h)] for h in H]
    imported = Imported(report(TITLE, ["Hour", "Load"], *rows))
    assert imported.values == {at(h): load(h) for h in H if h != 19}
    assert "07 Aug 2025 19:00 to 20:00" in imported.warned


@pytest.mark.parametrize("hour", [2, 20, 23])
def test_a_stray_zero_does_not_renumber_the_hours(report, hour):
    rows = [[0 if h + 1 == hour else h + 1, load(h)] for h in H]
    with pytest.raises(InputError, match=f"A{hour + 2}: 0 is not an hour"):
        Imported(report(TITLE, ["Hour", "Load"], *rows))


def test_times_up_to_2400_are_ends_even_without_the_first(report):
    rows = [[clock(60 * h + 60), load(h)] for h in H[1:]]
    assert Imported(report(TITLE, ["Time", "Load"], *rows)).values == {
        at(h): load(h) for h in H[1:]
    }
