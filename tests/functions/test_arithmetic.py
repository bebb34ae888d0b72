"""Functions of plain numbers, through xlwings' own conversion of arguments and results."""

from datetime import datetime
from decimal import Decimal

import pytest
from pytest import approx

from tests.windows_xlwings import OMITTED, error
from ucp_xl.functions import call


@pytest.mark.parametrize(
    ("name", "args", "expected"),
    [
        ("LANDED", (3, 0.4, 0.04), 3.525),
        ("ENTITLEMENT", (2000, 0.15), 300),
        ("DELIVERED", (100, 0.04), 96),
        ("BREAKEVEN", (275, 4, 3, 3_000_000), 3000 / 275),
    ],
)
def test_values_typed_in_the_formula_or_held_in_cells(formula, name, args, expected):
    assert formula(name, *args) == approx(expected)
    assert formula(name, *([[arg]] for arg in args)) == approx(expected)
    assert call(f"ucp_{name}", args) == approx(expected)


@pytest.mark.parametrize("blank", [[[None]], [[""]], [["-"]], [["NA"]], OMITTED])
def test_a_blank_loss_is_none_and_a_blank_charge_is_refused(formula, blank):
    assert formula("LANDED", 3, 0.4, blank) == approx(3.4)
    assert formula("LANDED", blank, 0.4, 0) == "#UCP: energy_charge is blank; expected a number."


def test_numbers_saved_as_text_or_currency_read_as_in_a_file(formula):
    assert formula("LANDED", [["₹\xa03.00"]], [[Decimal("0.4")]], "4%") == approx(3.525)
    assert formula("BREAKEVEN", 275, 4, 3, "30,00,000") == approx(3000 / 275)
    assert formula("BREAKEVEN", "275 MW", "400 paise", 3, "₹ 30 lakh") == approx(3000 / 275)


@pytest.mark.parametrize(
    ("code", "text"), [(2042, "#N/A"), (2023, "#REF!"), (2007, "#DIV/0!"), (2045, "#SPILL!")]
)
def test_an_error_is_never_taken_for_a_blank(formula, code, text):
    for arg in ([[error(code)]], error(code)):
        assert formula("DELIVERED", 100, arg) == f"#UCP: ists_loss is {text}; expected a number."


@pytest.mark.parametrize(
    ("name", "args", "message"),
    [
        ("LANDED", (3, 0.4, 4), "ists_loss is 4; expected 0% to 100%, as 4% or 0.04."),
        ("ENTITLEMENT", (2000, 15), "share is 15; expected 0% to 100%, as 15% or 0.15."),
        ("LANDED", (3, 0.4, 1), "ists_loss is 100%, so nothing is delivered."),
        ("LANDED", ("three", 0, 0), "energy_charge is 'three'; expected a number."),
        ("LANDED", (True, 0, 0), "energy_charge is TRUE; expected a number."),
        ("LANDED", ([[datetime(2015, 7, 1)]], 0, 0), "energy_charge is a date; expected a number."),
        ("ENTITLEMENT", (-5, 0.1), "capacity_mw is -5; expected at least 0."),
        ("ENTITLEMENT", ("15%", 0.1), "capacity_mw is '15%'; expected a number."),
        ("BREAKEVEN", (275, 3, 3, 1), "Never pays: replacing the unit's minimum saves nothing."),
        ("BREAKEVEN", (1e-300, 1e-10, 0, 1e299), "The answer is too large."),
        ("DELIVERED", ([[1], [2]], [[0], [0], [0]]), "The ranges are of different sizes."),
    ],
)
def test_a_bad_argument_gives_a_short_message(formula, name, args, message):
    assert formula(name, *args) == f"#UCP: {message}"


def test_a_row_stays_a_row_and_a_column_a_column(formula):
    assert formula("DELIVERED", [[100, None, 50]], 0.5) == [[50, 0, 25]]
    assert formula("DELIVERED", [[100], [50]], 0.5) == [[50], [25]]
    assert formula("DELIVERED", (100.0, 50.0), 0.5) == [[50, 25]]


def test_a_column_and_a_row_make_a_grid(formula):
    assert formula("ENTITLEMENT", [[100], [200]], [[0.5, 0.25]]) == [[50, 25], [100, 50]]


def test_one_bad_cell_spoils_only_its_own_answer(formula):
    answer = formula("DELIVERED", [[100], [error(2042)]], 0.5)
    assert answer == [[50], ["#UCP: scheduled_mw is #N/A; expected a number."]]


def test_recalc_may_pass_too_many_arguments():
    assert call("UCP_DELIVERED", [1, 0, 0]) == "#UCP: UCP_DELIVERED takes 2 arguments."
