"""The declarations, and the pages that describe them."""

import runpy

import pytest

from tests.cases import ROOT
from ucp_xl.cells import limits
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.settings import SETTINGS
from ucp_xl.inputs.tables.headers import matches

GROUPS = {name: table.fields for name, table in TABLES.items()} | {"each": [*SETTINGS.values()]}


def test_the_reference_page_is_current():
    script = runpy.run_path(str(ROOT / "scripts" / "build_reference.py"))
    page = script["PAGE"].read_text(encoding="utf-8")
    assert page == script["reference"](), "run scripts/build_reference.py"


def test_the_limits_are_documented():
    page = (ROOT / "docs" / "reference" / "inputs.md").read_text(encoding="utf-8")
    for limit in (limits.MAX_PERIODS, limits.MAX_SOURCES, limits.MAX_SOURCE_PERIODS):
        assert f"| {limit:,} |" in page


@pytest.mark.parametrize("fields", GROUPS.values(), ids=GROUPS)
def test_each_header_and_alias_means_its_own_field(fields):
    for field in fields:
        for label in (field.label, *field.aliases):
            header = f"{label} ({field.unit})" if field.unit else label
            found = [(m.field.key, m.factor) for m in matches(header, fields) if m.rank < 2]
            assert found == [(field.key, 1)], header
