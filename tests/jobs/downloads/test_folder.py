import openpyxl
import pytest

from tests.jobs.desk.books import Desk, at
from ucp_xl.cells.errors import InputError

MARKET = [
    ["Time", "Price (Rs/kWh)", "Max buy (MW)", "Buy loss (%)"],
    *([at(hour), 3, 100 + hour, 4] for hour in range(24)),
]


def download(desk, name, headers, *values, first=24):
    folder = desk.path.parent / "downloads"
    folder.mkdir(exist_ok=True)
    rows = (",".join(map(str, [at(first + hour), *values])) for hour in range(24))
    (folder / name).write_text("\n".join([f"Time,{headers}", *rows]))
    return str(folder)


def taken(outcome):
    return [(each["file"], each["as"]) for each in outcome.figures["taken"]]


def test_one_step_takes_the_days_downloads(tmp_path):
    desk = Desk(tmp_path, Market=MARKET)
    download(desk, "a.csv", "Load (MW)", 140)
    download(desk, "DAM_05012016.csv", "MCP (Rs/MWh)", 4500)
    download(desk, "entitlement.csv", "Grid", 70)
    download(desk, "SEM.csv", "Coal,Gas", 110, -0.2, first=0)
    download(desk, "grid.csv", "Schedule,Actual drawal (MW),Frequency", 1, -20, 49.98, first=0)
    folder = download(desk, "NR.csv", "Normal rate (paise/kWh)", 412, first=0)
    outcome = desk.run("import-folder", folder=folder)
    assert taken(outcome) == [
        ("DAM_05012016.csv", "market"),
        ("NR.csv", "normal-rate"),
        ("SEM.csv", "actual"),
        ("a.csv", "demand"),
        ("entitlement.csv", "availability"),
        ("grid.csv", "drawal"),
        ("grid.csv", "frequency"),
    ]
    assert "a.csv is taken as demand, by its headers." in outcome.lines
    assert desk.rows("Market")[27] == [at(26), 4.5, 102, 4]
    assert desk.rows("Metering")[1] == [at(0), 4.12, -20, 49.98]
    assert desk.rows("Actual")[1] == [at(0), 110, -0.2]
    before = desk.inputs()
    desk.run("import-folder", folder=f"{folder}/a.csv")
    assert desk.inputs() == before


@pytest.mark.parametrize(
    ("name", "headers", "values", "why"),
    [
        ("report.csv", "Coal,Gas", (1, 2), "Neither its name nor its headers"),
        ("report.csv", "Demand,Price", (1, 2), "could be demand or market"),
        ("prices.csv", "Demand", (1,), "could be market or demand"),
        ("load.csv", "Load 1,Load 2", (1, 2), "2 columns could be meant"),
    ],
)
def test_it_does_not_guess(tmp_path, name, headers, values, why):
    desk = Desk(tmp_path)
    with pytest.raises(InputError, match=f"{name} is left out.*{why}"):
        desk.run("import-folder", folder=download(desk, name, headers, *values))


def test_two_files_that_disagree_are_both_left_out(tmp_path):
    desk = Desk(tmp_path)
    download(desk, "DAM.csv", "MCP (Rs/kWh)", 4)
    download(desk, "RTM.csv", "MCP (Rs/kWh)", 5)
    outcome = desk.run("import-folder", folder=download(desk, "load.csv", "Load", 100))
    assert taken(outcome) == [("load.csv", "demand")]
    assert [each["file"] for each in outcome.figures["left_out"]] == ["DAM.csv", "RTM.csv"]


def test_it_uses_what_the_workbook_remembers(tmp_path):
    desk = Desk(tmp_path)
    folder = download(desk, "r_0501.csv", "North,State", 60, 130)
    desk.run("import", file=f"{folder}/r_0501.csv", as_="demand", column="State")
    download(desk, "r_0601.csv", "North,State", 70, 170, first=48)
    assert len(taken(desk.run("import-folder", folder=folder))) == 2
    assert desk.rows("Demand")[-1] == [at(71), 170]


def test_a_formula_is_not_overwritten(tmp_path):
    desk = Desk(tmp_path)
    workbook = openpyxl.load_workbook(desk.path)
    workbook["Demand"]["B2"] = "=50*2"
    workbook.save(desk.path)
    with pytest.raises(InputError, match=r"Demand!B2.*formula"):
        desk.run("import-folder", folder=download(desk, "load.csv", "Load", 90, first=0))


def test_a_column_is_not_called_missing_when_another_file_brings_it(tmp_path):
    for files, missing in ((["Grid"], True), (["Grid", "Coal"], False)):
        desk = Desk(
            tmp_path,
            Availability=[["Time", "Coal", "Grid"], *([at(h), 120, 80] for h in range(24))],
        )
        for name in files:
            folder = download(desk, f"availability {name}.csv", name, 70)
        warnings = desk.run("import-folder", folder=folder).warnings
        assert any("new rows of Availability have no" in text for text in warnings) == missing
