"""Cases that set a setting or a source's column. The workbook as it stands costs 440,000."""

import pytest
from pytest import approx

from tests.jobs.studies.test_jobs import HOURLY, hours, problems, run

UNIT = ["Name", "Fuel", "Min (%)", "Max (MW)", "Energy charge (Rs/kWh)", "Must run", "CO2 (t/MWh)"]
# Dear must give 15 MW at 6,000, in place of Mid at 3,000.
MUST_RUN = [UNIT, ["Dear", "Gas", 50, 30, 6, "Yes", 0.5]]


def changes(sweeps, **tables):
    outcome, figures = run("sweep", Sweeps=sweeps, **tables)
    return outcome.warnings, {
        case["name"]: case["against_base"]["total_cost"] if "error" not in case else None
        for case in figures["cases"][1:]
    }


def test_a_case_sets_any_setting_or_column_and_what_follows_from_it():
    sweeps = [
        [
            "Case",
            "Applies to",
            "Carbon price (Rs/t)",
            "Technical minimum (%)",
            "Max (MW)",
            "Must run",
            "Scenario",
            "Energy charge (paise/kWh)",
            "Price change (%)",
            "Note",
        ],
        ["Carbon", None, 2000],  # 15 MW x 0.5 t.
        ["Flexible", "Gas", None, 40],  # 3 MW less of Dear.
        ["Larger", "Dear", None, None, 40],  # Min stays 50%, so 5 MW more.
        ["Free", "Dear", None, None, None, "No", None, None, None, "As agreed"],
        ["B", None, None, None, None, None, "B"],  # 5 MW of Wind at 5,000 go to Mid.
        ["Both", "Cheap", None, None, None, None, None, 100, 50],  # 60 MW at 1,500.
    ]
    expected = {"Carbon": 15_000, "Flexible": -9000, "Larger": 15_000, "Free": -45_000}
    expected |= {"B": -10_000, "Both": -30_000}
    assert changes(sweeps, Generators=MUST_RUN)[1] == approx(expected)


def test_a_store_is_resized_with_its_fixed_charge():
    # Each MW moved from Cheap's spare hour into Mid's saves 1,000.
    store = [["Name", "Power (MW)", "Energy (MWh)"], ["BESS", 2, 2]]
    sweeps = [
        ["Case", "Applies to", "Power (MW)", "Energy (MWh)", "Fixed charge (Rs crore/year)"],
        ["Bigger", "BESS", 10, 10, 500 * HOURLY],
    ]
    found = changes(sweeps, Storage=store, Demand=hours("Demand (MW)", 50, 110))
    assert found == ([], approx({"Bigger": -8000 + 2 * 500}))


def test_a_header_of_both_kinds_is_the_setting_unless_a_source_is_named():
    sweeps = [
        ["Case", "Applies to", "ISTS charge (Rs/kWh)"],
        ["All", None, 0.5],
        ["One", "Mid", 0.5],
    ]
    assert changes(sweeps) == ([], approx({"All": 50_000, "One": 20_000}))


def test_a_table_of_only_case_and_a_setting_is_read():
    assert changes([["Case", "Scenario"], ["Half", "B"]]) == ([], approx({"Half": -10_000}))


def test_a_share_in_mw_is_kept_under_a_new_capacity():
    contracts = [
        ["Name", "Capacity (MW)", "Share (MW)", "Energy charge (Rs/kWh)"],
        ["Cheap", 600, 60, 2],
        ["Mid", 1000, 100, 3],
    ]
    sweeps = [
        ["Case", "Applies to", "Capacity (MW)", "Share (MW)"],
        ["Station", "Cheap", 1200],
        ["Share", "Cheap", None, 90],
    ]
    warnings, found = changes(sweeps, Contracts=contracts)
    assert found == approx({"Station": 0, "Share": -30_000})
    assert warnings == ["Station: Its values change nothing that a study uses."]


def test_a_case_whose_inputs_conflict_fails_alone_and_names_its_cell():
    sweeps = [
        ["Case", "Applies to", "Min (MW)", "Demand change (%)"],
        ["Bad", "Dear", 99],
        ["Growth", None, None, 10],
    ]
    (warning,), found = changes(sweeps)
    assert found == {"Bad": None, "Growth": approx(33_000)}
    assert warning.startswith("Bad could not be solved: Sweeps!C2")


@pytest.mark.parametrize(
    ("header", "row", "tables", "said"),
    [
        ("Capacity (MW)", ["Wind", 20], {"Availability": hours("Wind", 10)}, "adds no energy"),
        ("Days", [None, 1], {"Demand": hours("Demand (MW)", *[110] * 25)}, "not like for like"),
        ("Energy charge (Rs/kWh)", ["Dear", 600], {}, "looks like paise"),
        (
            "Energy charge (Rs/kWh)",
            ["Dear", 1],
            {
                "CostCurves": [
                    ["Name", "Output (MW)", "Cost (Rs/h)"],
                    ["Dear", 0, 0],
                    ["Dear", 30, 180_000],
                ]
            },
            "has rows in CostCurves",
        ),
    ],
)
def test_a_value_that_may_not_do_what_was_meant_draws_a_warning(header, row, tables, said):
    warnings, _ = changes([["Case", "Applies to", header], ["Case 1", *row]], **tables)
    assert said in " ".join(warnings)


def test_every_cell_that_cannot_be_used_is_an_error():
    sweeps = [
        ["Case", "Applies to", "Min (MW)", "Carbon price (Rs/t)", "Carbon prize", "Owner"],
        ["No source", None, 5, None, 1, "State"],
        ["No such column", "Wind", 5],
        ["Text", "Dear", "low"],
        ["Not for a source", "Dear", None, 100],
        [None, None, None, 100],
    ]
    found = problems("sweep", Sweeps=sweeps)
    assert set(found) == {f"Sweeps!{cell}" for cell in ("E1", "F1", "C2", "C3", "C4", "B5", "A6")}
    assert "Did you mean Carbon price (Rs/t)?" in found["Sweeps!E1"]
