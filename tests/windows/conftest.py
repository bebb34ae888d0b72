"""The Windows download, built, unzipped and installed under Wine. Wine is not Windows."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.cases import ROOT
from tests.ooxml import tool
from tests.windows.wine import Wine

USER = "राम सिंह"


@pytest.fixture(scope="session")
def wine(tmp_path_factory):
    wine = Wine(tmp_path_factory.mktemp("wine"), USER)
    try:
        wine.start()
        yield wine
    finally:
        wine.stop()
        shutil.rmtree(wine.prefix)


@pytest.fixture(scope="session")
def download(wine, tmp_path_factory):
    """UCP_XL_BUNDLE names a folder in which the zip has been built already."""
    folder = os.environ.get("UCP_XL_BUNDLE")
    if not folder:
        tool("micromamba")
        folder = tmp_path_factory.mktemp("download")
        build = ROOT / "scripts/bundle/build.py"
        subprocess.run([sys.executable, build, "--out", folder], check=True)
    (archive,) = Path(folder).glob("*.zip")
    return archive


@pytest.fixture(scope="session")
def unzipped(wine, download):
    folder = wine.profile / "Downloads" / "ucp-xl (1)"
    with zipfile.ZipFile(download) as archive:
        archive.extractall(folder)
    wine.fill_gaps(folder / "python")
    return folder


@pytest.fixture(scope="session")
def installation(wine, unzipped):
    """What Install.cmd said. The key is how `doctor` knows that there is an Excel."""
    assert not wine.installed.exists()
    excel = "{00024500-0000-0000-C000-000000000046}"
    assert wine.run("reg", "add", r"HKCR\Excel.Application\CLSID", "/ve", "/d", excel).status == 0
    return wine.double_click(unzipped / "Install.cmd")


@pytest.fixture
def windows(wine, installation):
    assert installation.status == 0, installation.out + installation.err
    return wine


@pytest.fixture
def example(wine, unzipped, request):
    """A copy of an example, in a folder of this test's own with spaces and Devanagari."""

    def copy(name):
        folder = wine.profile / "Documents" / f"भार प्रेषण {request.node.name[5:35]}"
        folder.mkdir(parents=True, exist_ok=True)
        return Path(
            shutil.copy(unzipped / "Examples" / f"{name}.xlsx", folder / "आज की योजना.xlsx")
        )

    return copy
