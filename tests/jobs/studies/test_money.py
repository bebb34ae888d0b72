import pytest

from ucp_xl.cells.styles import money_scale
from ucp_xl.jobs.studies.shared import kit


@pytest.mark.parametrize(
    "largest, unit", [(99_000, "Rs"), (8_858_128, "Rs lakh"), (9e8, "Rs lakh"), (1e9, "Rs crore")]
)
def test_lakhs_of_rupees_are_not_written_out_to_the_paisa(largest, unit):
    assert kit.fine_scale([5, -largest]).name == unit


def test_a_saving_of_a_few_lakh_can_be_read_in_a_table_of_crore():
    crore = money_scale(4e8)
    saving = kit.money("Saving", [312_000, None], crore)
    assert (saving.header, saving.values) == ("Saving (Rs crore)", [0.0312, None])
    assert saving.style.number_format.startswith("0.0000;")
    assert kit.money("Cost", [4e8], crore).style.number_format.startswith("#,##0.00;")
