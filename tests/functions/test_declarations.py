"""What Excel's function wizard and the reference page show."""

import io
import re
from importlib import import_module
from types import SimpleNamespace

from tests.cases import ROOT
from tests.windows_xlwings import UDF_MODULE
from ucp_xl.functions import FUNCTIONS


def test_the_wizard_has_help_that_fits_for_every_argument(xlwings_udfs):
    module = import_module(UDF_MODULE)
    for name in FUNCTIONS:
        declared = getattr(module, name).__xlfunc__
        for text in (declared["ret"]["doc"], *(arg["doc"] for arg in declared["args"])):
            assert 15 < len(text) <= 255
            assert text.endswith(".")
        assert not declared["volatile"]


def test_wrappers_take_any_number_of_tables_and_have_no_wizard_guard(xlwings_udfs):
    text = io.StringIO()
    book = SimpleNamespace(Name="ucp-xl.xlam")
    xlwings_udfs.generate_vba_wrapper(UDF_MODULE, import_module(UDF_MODULE), text, book)
    wrappers = dict(re.findall(r"^Function (\w+)(.*?)^End Function", text.getvalue(), re.S | re.M))
    assert wrappers.keys() == FUNCTIONS.keys()
    assert wrappers["UCP_SOLVE"].startswith("(what, table1, ParamArray more_tables())")
    # That guard is also true while a workbook opens.
    assert "CommandBars" not in wrappers["UCP_SOLVE"]
    assert wrappers["UCP_LANDED"].startswith("(energy_charge, ists_charge, ists_loss)")


def test_the_reference_gives_every_function_with_its_arguments():
    page = (ROOT / "docs" / "reference" / "functions.md").read_text(encoding="utf-8")
    for name, function in FUNCTIONS.items():
        arguments = ", ".join(argument.name for argument in function.arguments)
        assert f"`{name}({arguments}{', …' * function.takes_tables})`" in page
