import pytest

from ucp_xl.jobs.studies.shared import kit


@pytest.mark.parametrize(
    "largest, unit", [(99_000, "Rs"), (8_858_128, "Rs lakh"), (9e8, "Rs lakh"), (1e9, "Rs crore")]
)
def test_lakhs_of_rupees_are_not_written_out_to_the_paisa(largest, unit):
    assert kit.fine_scale([5, -largest]).name == unit
