"""The manual's examples run, and it leaves out no command or flag."""

import re
import runpy
import shlex

import openpyxl
import pytest

from tests.cases import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
EXAMPLES = re.findall(
    r"```python\n(.*?)```", (ROOT / "docs/reference/python.md").read_text("utf-8"), re.S
)


@pytest.mark.parametrize("code", EXAMPLES, ids=["workbook", "frames", "study"])
def test_the_python_examples_run(code, monkeypatch, tmp_path):
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("UCP_XL_CACHE", str(tmp_path))
    made = {}
    exec(code, made)
    assert (made.get("solved") or made["report"]).tables


@pytest.mark.parametrize("name", ["commands.md", "functions.md"])
def test_the_tables_of_commands_and_functions_are_current(name):
    script = runpy.run_path(str(ROOT / "scripts" / "build_reference.py"))
    page = ROOT / "docs" / "reference" / name
    text = page.read_text("utf-8")
    assert "writes the table of" in text
    assert text == script["with_current_tables"](page), "run scripts/build_reference.py"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_page_and_a_heading(page):
    for target, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
    ):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_manuals_index_leads_to_every_page():
    index = ROOT / "docs" / "README.md"
    linked = {index.parent / name for name in re.findall(r"\]\((.*?)\)", index.read_text("utf-8"))}
    assert set(ROOT.glob("docs/**/*.md")) - linked == {index}


def test_the_first_solve_goes_as_its_page_says(ucp_xl, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "first-solve.md").read_text("utf-8")
    runs = [ucp_xl(*shlex.split(line)) for line in re.findall(r"^ucp-xl (.*)", page, re.M)]
    assert [run.status for run in runs] == [0, 0, 0, 0]
    changes = ("EnergyLimits", "B5", 750), ("Generators", "D7", 50), ("Generators", "D7", 30)
    for sheet, cell, value in changes:
        book = openpyxl.load_workbook("first.xlsx")
        book[sheet][cell] = value
        book.save("first.xlsx")
        runs.append(ucp_xl("solve", "first.xlsx"))
    said = "".join(run.out + run.err for run in runs)
    quoted = re.findall(r"^> (.*)", page, re.M) + re.findall(r"Rs [\d.]+ crore|187.5 MW", page)
    assert len(quoted) == 6
    assert [words for words in quoted if words not in said] == []
