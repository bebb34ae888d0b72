"""The shipped workbooks, and those that `example` and `import` make."""

import io
import shutil
import zipfile

import openpyxl
import pytest
from pytest import approx

from tests.cases import ROOT, outside_data
from tests.ooxml import assert_valid
from tests.small_example import OBJECTIVE
from ucp_xl.template.examples import EXAMPLES, example_path
from ucp_xl.template.sources import read_example
from ucp_xl.template.workbook import input_workbook

SOURCE = ROOT / "workbook" / "source"


def parts(content):
    """Unpacked, as another zlib may pack the same parts differently."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_shipped_workbook_is_what_its_source_builds(name):
    current = parts(example_path(name).read_bytes()) == parts(input_workbook(*read_example(name)))
    assert current, "Rebuild it: python3 scripts/run.py workbooks"


@pytest.mark.parametrize("name", ["template", "day-ahead"])
def test_a_shipped_workbook_is_a_valid_file(name):
    assert_valid(example_path(name))


def test_the_empty_template_asks_for_its_rows(ucp_xl, tmp_path):
    assert ucp_xl("example", "template", tmp_path / "t.xlsx").status == 0
    ran = ucp_xl("solve", tmp_path / "t.xlsx")
    assert ran.status == 2
    assert "Demand" in ran.err
    assert "Generators" in ran.err


def test_rajasthan_is_a_reconstruction_that_meets_its_known_answer(ucp_xl, tmp_path):
    ucp_xl("example", "Rajasthan", book := tmp_path / "r.xlsx")
    report = ucp_xl("solve", book, "--json").json
    assert (report["start"], report["periods"]) == ("2015-07-01T00:00", 24)
    assert report["bound"] <= 122_382_831.07
    assert 122_382_831.05 <= report["objective"] <= 122_382_831.06 / 0.999
    saved = openpyxl.load_workbook(book, read_only=True)
    for sheet in ("About", "Summary"):
        top = saved[sheet].iter_rows(max_row=3, values_only=True)
        assert "reconstruction" in str(list(top))


def test_west_is_a_reconstruction_whose_steps_cost_no_less_than_one_area(
    ucp_xl, tmp_path, monkeypatch
):
    monkeypatch.setenv("UCP_XL_CACHE", str(tmp_path / "cache"))
    ucp_xl("example", "west", book := tmp_path / "w.xlsx")
    report = ucp_xl("pool", book, "--json", "--time-limit", "600").json
    assert report["alone"] >= report["shared_pooled"] >= report["all_pooled"] >= 3_057_922_410
    assert sum(report["gains"].values()) + report["congestion_rent"] == approx(report["saving"])
    assert report["warnings"] == []
    about = openpyxl.load_workbook(book, read_only=True)["About"]
    assert "reconstruction" in about["A1"].value


@pytest.mark.parametrize("name", ["small", "day-ahead"])
def test_an_example_reads_without_a_warning(ucp_xl, name):
    assert ucp_xl("check", example_path(name)).out.splitlines()[0].endswith("ready to solve")


def test_example_replaces_a_file_only_when_forced(ucp_xl, tmp_path):
    (mine := tmp_path / "mine.xlsx").write_text("a day's work")
    assert ucp_xl("example", "small", mine).status == 2
    assert mine.read_text() == "a day's work"
    assert ucp_xl("example", "small", mine, "--force").status == 0
    assert mine.read_bytes() == example_path("small").read_bytes()
    for name, target in [("large", "a.xlsx"), ("small", "a.xls"), ("small", "no/a.xlsx")]:
        assert ucp_xl("example", name, tmp_path / target).status == 2
    kept = tmp_path / "mine (earlier).xlsx"
    assert set(tmp_path.iterdir()) == {mine, kept}
    assert kept.read_text() == "a day's work"


def test_an_imported_folder_keeps_its_wording_and_its_answer(ucp_xl, tmp_path):
    folder = shutil.copytree(SOURCE / "small", tmp_path / "csv")
    units = folder / "Generators.csv"
    text = units.read_text().replace("Max (MW)", "Pmax").replace("Coal 1", "=1+1")
    units.write_text(text.replace("Coal 2", "007").replace("Gas 1", "गैस"), encoding="utf-8")
    book = tmp_path / "b.xlsx"
    assert ucp_xl("import", folder, "--out", book).status == 0
    assert ucp_xl("solve", book, "--gap", "0", "--json").json["objective"] == approx(OBJECTIVE)
    names = [(c.value, c.data_type) for c in openpyxl.load_workbook(book)["Generators"]["A"][4:]]
    assert names == [("=1+1", "s"), ("007", "s"), ("गैस", "s")]


def test_an_imported_pglib_case_is_ready_to_solve(ucp_xl, tmp_path):
    source = outside_data("pglib/rts_gmlc_2020-07-06.json")
    assert ucp_xl("import", source, "--out", tmp_path / "rts.xlsx").status == 0
    described = ucp_xl("check", tmp_path / "rts.xlsx").out
    assert "48 periods of 60 min" in described
    assert "73 units" in described


def test_a_bad_source_makes_no_workbook(ucp_xl, tmp_path):
    folder = shutil.copytree(SOURCE / "small", tmp_path / "csv")
    (demand := folder / "Demand.csv").write_text(demand.read_text().replace("620", "much"))
    for source, words in [(folder, "B2"), (demand, "--into"), (tmp_path / "x", "no such file")]:
        ran = ucp_xl("import", source, "--out", tmp_path / "b.xlsx")
        assert ran.status == 2
        assert words in ran.err
    assert "--out" in ucp_xl("import", folder).err
    assert not (tmp_path / "b.xlsx").exists()
