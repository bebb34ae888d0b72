"""The .xlam and the macro workbook, as `install --to` builds them."""

import re
import subprocess
import sys

import pytest
from lxml import etree
from pyopenvba import ExcelFile, check_file
from pyvbaanalysis import (
    DEFAULT_COMPILER_CONSTANTS,
    ConditionalCompilationEnvironment,
    analyze_office_file,
)

from tests.addin.sheets import flat_workbook
from tests.ooxml import assert_valid, parts
from tests.windows_xlwings import UDF_MODULE, windows_xlwings
from ucp_xl.addin import places
from ucp_xl.addin.build import build_addin
from ucp_xl.addin.buttons import buttons_with_macros
from ucp_xl.addin.installing import build_into
from ucp_xl.addin.request import Press
from ucp_xl.functions import FUNCTIONS
from ucp_xl.template.examples import example_path


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patches:
        patches.setattr(places, "system", lambda: "linux")
        return {path.suffix: path for path in build_into(tmp_path_factory.mktemp("built"))}


@pytest.fixture
def excel(open_in_excel, tmp_path):
    return open_in_excel(flat_workbook(tmp_path / "a;b 'c' 100% & कोटा.xlsx"))


def source(path):
    with ExcelFile(path) as file:
        return "\n".join(file.vba_modules().values())


def procedures(path):
    return re.findall(r"^Public (?:Sub|Function) (\w+)", source(path), re.MULTILINE)


@pytest.mark.parametrize("kind", [".xlam", ".xlsm"])
def test_the_file_passes_the_schema(built, kind):
    assert check_file(built[kind]).ok
    assert_valid(built[kind])


@pytest.mark.parametrize(
    "kind, system",
    [(".xlam", {}), (".xlam", {"Mac": 1, "Win32": 0, "Win64": 0}), (".xlsm", {"Win64": 0})],
)
def test_the_vba_compiles(built, kind, system):
    constants = ConditionalCompilationEnvironment({**DEFAULT_COMPILER_CONSTANTS, **system})
    found = analyze_office_file(built[kind], conditional_compilation=constants)
    assert "UcpFormatting" in found
    messages = [fault.message for faults in found.values() for fault in faults]
    # The analyser does not know this function of VBA for Mac.
    assert messages == ["Sub or Function not defined: 'AppleScriptTask'."] * system.get("Mac", 0)
    assert max(map(len, source(built[kind]).splitlines())) < 1023


def test_every_ribbon_button_runs_its_own_macro(built):
    ribbon = etree.fromstring(parts(built[".xlam"])["customUI/customUI14.xml"])
    found = list(ribbon.iter("{*}button"))
    macros = [button.macro for button in buttons_with_macros() if not button.menu]
    assert [button.get("id") for button in found] == macros
    ids = [element.get("id") for element in ribbon.iter() if element.get("id")]
    assert len(set(ids)) == len(ids)
    for button in found:
        macro = button.get("id")
        assert {button.get("onAction"), macro} <= set(procedures(built[".xlam"]))
        assert f'Case "{macro}": {macro}\r' in source(built[".xlam"])
        assert button.get("label") and 0 < len(button.get("supertip")) <= 1024


def test_the_ribbon_follows_the_days_work_and_only_solve_is_large(built):
    ribbon = etree.fromstring(parts(built[".xlam"])["customUI/customUI14.xml"])
    groups = [group.get("label") for group in ribbon.iter("{*}group")]
    assert groups[:6] == ["Workbook", "Inputs", "Schedule", "Desk", "Day's end", "Studies"]
    assert [each.get("label") for each in ribbon.iter() if each.get("size")] == ["Solve"]


def test_every_sheet_button_has_its_macro(built):
    drawing = parts(built[".xlsm"])["xl/drawings/vmlDrawing1.vml"].decode()
    macros = re.findall(r"FmlaMacro>\[0\]!(\w+)", drawing)
    assert {"UcpSolve", "UcpCancel", "UcpCheck", "UcpHelp"} < set(macros)
    assert set(macros) <= set(procedures(built[".xlsm"]))


def test_every_wrapper_calls_a_function_that_exists(built):
    text = source(built[".xlam"])
    called = dict(re.findall(r'^ +(\w+) = UcpCall\("(\w+)"', text, re.MULTILINE))
    assert called == {name: name for name in FUNCTIONS}
    assert f'CallUDF("{UDF_MODULE}"' in text
    with windows_xlwings() as udfs:
        assert udfs.call_udf(UDF_MODULE, "UCP_LANDED", (3.0, 0.4, 0.04)) == [[pytest.approx(3.525)]]
        assert all(hasattr(sys.modules[UDF_MODULE], name) for name in called)


def test_further_tables_are_passed_on_in_order_as_ranges(excel):
    joined = 'UcpJoined(Array("what", Range("A1:B2")), Array(Range("C3"), 4))'
    assert excel[f"UBound({joined})"] == 3
    excel.do(f'x = {joined}\nRange("Z1").Value = x(0) & x(1).Address & x(2).Address & x(3)')
    assert excel['Range("Z1").Value'] == "what$A$1:$B$2$C$34"


def test_whole_columns_are_passed_only_as_far_as_the_sheet_is_used(excel):
    excel.do(
        'Worksheets.Add\nRange("C3:C9").Value = 1\n'
        'x = UcpTrimmed(Array(Range("B:D"), "what", Range("A2:A50")))\n'
        'Range("Z1").Value = x(0).Address & x(1) & x(2).Address'
    )
    assert excel['Range("Z1").Value'] == "$B$1:$D$9what$A$2:$A$50"


def test_no_function_is_skipped_while_toolbars_are_off_as_when_a_workbook_opens(built):
    assert "CommandBars" not in source(built[".xlam"])


def test_the_wizard_is_given_help_for_every_argument(excel):
    excel.run("UcpOfferHelp")
    assert list(excel.described) == list(FUNCTIONS)
    for name, function in FUNCTIONS.items():
        given = excel.described[name]
        assert given["Description"] == function.help
        assert given["ArgumentDescriptions"].items == list(function.wizard_help.values())


def test_new_and_example_open_a_copy_of_a_shipped_workbook(excel, monkeypatch):
    asked, books = [], excel.application.workbooks_
    monkeypatch.setattr(type(books), "vba_get", lambda _, name, args, named: asked.append(args[0]))
    excel.run("UcpNew")
    excel.run("UcpExampleRajasthan")
    assert asked == [str(example_path("template")), str(example_path("rajasthan"))]


def test_a_workbook_cannot_choose_what_runs(excel, tmp_path):
    """xlwings' own VBA would obey each of these."""
    for name in ("xlwings.conf", "myaddin.conf", "ucp-xl.conf"):
        (tmp_path / name).write_text('"INTERPRETER_WIN","other.exe"')
        excel.do(
            f'Worksheets.Add.Name = "{name}"\n'
            'Range("A1:B1").Value = Array("INTERPRETER_WIN", "other.exe")'
        )
    excel.run("UcpSolve")
    start, _, word = excel.commands[0].rpartition(" ")
    assert start == f'"{sys.executable}" -E -P -m ucp_xl.addin'
    assert re.fullmatch(r"[\w.,=-]+", word, re.ASCII)
    assert Press.parse(word).field("book") == "a;b 'c' 100% & कोटा.xlsx"


def test_python_imports_nothing_from_the_folder_that_excel_starts_it_in(excel, tmp_path, home):
    for module in ("ucp_xl", "filelock", "dataclasses", "sitecustomize"):
        (tmp_path / f"{module}.py").write_text("raise SystemExit(9)")
    excel.run("UcpCancel")
    python, _, words = excel.commands[0][1:].partition('" ')
    subprocess.run([python, *words.split()], cwd=tmp_path, check=True)
    assert (home / ".ucp-xl/cancel").exists()


def test_the_users_own_record_comes_before_the_path_built_in(excel, tmp_path, home):
    path = tmp_path / "other.xlam"
    path.write_bytes(build_addin(['C:\\Users\\राम "R"\\' + "long\\" * 30 + "python.exe", "", ""]))
    excel.emulator.load_vba(path)
    assert excel.run("UcpPlace", 0) == 'C:\\Users\\राम "R"\\' + "long\\" * 30 + "python.exe"
    (home / ".ucp-xl").mkdir()
    (home / ".ucp-xl/places.txt").write_bytes("D:\\सीता\\python.exe\r\nD:\\dll".encode("utf-16"))
    assert [excel.run("UcpPlace", n) for n in (0, 1)] == ["D:\\सीता\\python.exe", "D:\\dll"]
