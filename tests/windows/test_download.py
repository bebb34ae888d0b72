"""The zip, and installing, upgrading and removing what it holds."""

import re
import zipfile

import pytest

from tests.cases import ROOT
from ucp_xl.template.examples import EXAMPLES

pytestmark = pytest.mark.xdist_group("wine")
ADDIN = "AppData/Roaming/Microsoft/Excel/XLSTART/ucp-xl.xlam"


def test_the_zip_holds_what_an_office_needs_and_no_more(download):
    with zipfile.ZipFile(download) as archive:
        names = archive.namelist()
    assert download.stat().st_size <= 150_000_000
    assert {f"Examples/{name}.xlsx" for name in EXAMPLES} <= set(names)
    assert {"Manual/README.html", "Manual/first-solve.html"} <= set(names)
    unwanted = r"cbc_dist_debug|/pip/|xlwings/pro/|\bwine\b"
    assert not [name for name in names if re.search(unwanted, name)]
    assert len({name.casefold() for name in names}) == len(names)
    # Windows allows 260 characters, which must also hold the folder that it is unzipped to.
    assert max(map(len, names)) <= 150


def test_every_package_has_its_licence_notice(unzipped):
    pins = (ROOT / "scripts/bundle/versions.txt").read_text("utf-8")
    packages = {*re.findall(r"^([\w-]+)=", pins, re.M), "ucp-xl"} - {"libsqlite"}
    folders = [folder for folder in (unzipped / "Licences").iterdir() if any(folder.glob("*"))]
    noticed = {folder.name.rpartition("-")[0].lower().replace("_", "-") for folder in folders}
    assert {name.replace("_", "-") for name in packages} <= noticed


def test_install_cmd_adds_the_add_in_and_ends_with_doctor(windows, installation):
    assert (windows.profile / ADDIN).is_file()
    assert "The solver works" in installation.out
    assert "FAILED" not in installation.out


def test_the_pinned_versions_meet_every_requirement(windows):
    requirements = windows.inside("requirements")
    assert requirements["checked"] > 10
    assert requirements["unmet"] == []


def test_install_cmd_alone_asks_to_be_unzipped(wine, unzipped):
    alone = wine.profile / "Install.cmd"
    alone.write_bytes((unzipped / "Install.cmd").read_bytes())
    ran = wine.double_click(alone)
    assert ran.status == 1
    assert "Extract All" in ran.out
