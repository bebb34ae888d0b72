"""Rows and columns that could change the schedule are read right, or draw a warning."""

import pytest

from tests.inputs.books import UNIT_HEADERS, generators, notes, read, warnings


@pytest.mark.parametrize("label", ["G. Total", "Gr. Total", "कुल", "कुल योग", "Weighted average"])
def test_a_last_row_that_is_no_unit(label):
    rows = [*generators(), ["Total thermal", 70, 300, 3.5], [label, 70, 300, 3.5]]
    assert [unit.name for unit in read(Generators=rows).case.units] == ["Kota 1", "Kota 2"]


@pytest.mark.parametrize(
    ("sizes", "cell"),
    [
        ({"Kota TPS": 300, "Kota 1": 200, "Kota 2": 100, "Giral": 90}, "A2"),
        ({"Kota": 200, "Giral": 100, "Ramgarh": 50, "RVUN": 350}, "A5"),
        ({"Kota": 200, "Giral": 100, "Total thermal": 310}, "A4"),
        ({"Kota 1": 100, "Kota 2": 100, "Kota 3": 200}, None),
        ({"Kota": 100, "Giral": 100, "Ramgarh": 200}, None),
    ],
)
def test_a_total_that_is_read_as_a_unit(sizes, cell):
    rows = [UNIT_HEADERS, *([name, 0, mw, 3] for name, mw in sizes.items())]
    said = [text.partition(":")[0] for text in warnings(read(Generators=rows))]
    assert said == ([f"Generators!{cell}"] if cell else [])


def test_one_unit_spelt_two_ways():
    (warning,) = warnings(read(Generators=[*generators(), ["KOTA-1", 50, 200, 3]]))
    assert warning.startswith("Generators!A4: 'KOTA-1' and 'Kota 1' at Generators!A2")


def test_usual_wordings():
    columns = {
        "Start-up cost (hot) (Rs. in Lakhs)": 5,
        "Start-up cost (cold) (Rs in crore)": 0.1,
        "Ramp Up/Down Rate (MW/Block)": 10,
        "Minimum running hours": 6,
    }
    unit = read(Generators=generators(columns)).case.units[0]
    assert [step.cost for step in unit.start_steps] == [500_000, 1_000_000]
    assert (unit.ramp_up, unit.ramp_down, unit.min_up) == (40, 40, 6)


def test_ex_bus_capacity_comes_before_installed():
    header = ["Name", "Min", "Installed capacity", "Ex-bus capacity", "MOD rate (Rs/kWh)"]
    reading = read(Generators=[header, ["Kota", 0, 210, 191, 3]])
    assert reading.case.units[0].curve_cost[-1] == 191 * 3000
    assert "'Installed capacity' is left alone: 'Ex-bus capacity' is read." in notes(reading)


@pytest.mark.parametrize(
    ("header", "said"),
    [
        ("Ramp rate", "has no unit, and is read in MW/h"),
        ("Declared ramp (MW/min)", "Did you mean Ramp up (MW/h)?"),
        ("Cost of each start (Rs lakh)", "Did you mean Hot start (Rs)?"),
        ("Fixed cost (Rs/kWh)", "is not used; expected Fixed charge"),
    ],
)
def test_a_doubtful_header_draws_one_warning(header, said):
    (warning,) = warnings(read(Generators=generators({header: 2})))
    assert said in warning


@pytest.mark.parametrize(
    ("note", "mw"), [("Note: all figures in kW", 5), ("Note: Kota is metered in kW", 5000)]
)
def test_a_unit_in_a_footnote(note, mw):
    rows = [["Hour", "Demand"], [1, 5000], [2, 5000], [], [note]]
    assert read(Demand=rows).case.demand_mw.tolist() == [mw, mw]


@pytest.mark.parametrize("header", ["Capacity out (MW)", "Generation loss (MW)"])
def test_a_part_outage_given_as_the_loss(header):
    rows = [["Name", "From", "Back at", header], ["Kota 1", "01:00", "02:00", 20]]
    (warning,) = warnings(read(Outages=rows))
    assert "wholly out" in warning
