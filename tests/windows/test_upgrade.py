"""These change the installation, so they run last."""

import pytest

from tests.windows.test_download import ADDIN

pytestmark = pytest.mark.xdist_group("wine")


def test_an_upgrade_and_a_removal_keep_the_users_own_files(windows, unzipped):
    outdated = windows.installed / "python/Lib/site-packages/ucp_xl/of_an_older_release.py"
    mine = windows.installed / "my plan.xlsx"
    for path in (outdated, mine, windows.profile / ADDIN):
        path.write_text("old")

    ran = windows.double_click(unzipped / "Install.cmd")
    assert ran.status == 0, ran.out + ran.err
    assert not outdated.exists()
    assert (windows.profile / ADDIN).read_bytes().startswith(b"PK")

    ran = windows.double_click(windows.installed / "Uninstall.cmd")
    assert ran.status == 0, ran.out + ran.err
    assert not (windows.profile / ADDIN).exists()
    assert list(windows.installed.iterdir()) == [mine]
