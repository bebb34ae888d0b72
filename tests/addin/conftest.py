from contextlib import ExitStack

import pytest

from tests.addin.com import reaching
from tests.addin.emulated import Excel, Target
from ucp_xl.addin import dialogs, help_page, places, session
from ucp_xl.addin.build import build_addin
from ucp_xl.addin.installing import python_places
from ucp_xl.addin.session import answer
from ucp_xl.hosts.live import retry
from ucp_xl.hosts.live.link import connect


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    folder = tmp_path / "home"
    folder.mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(folder))
    monkeypatch.setenv("APPDATA", str(folder / "AppData/Roaming"))
    monkeypatch.setattr(retry, "PAUSE_SECONDS", 0)
    return folder


@pytest.fixture(autouse=True)
def opened(monkeypatch):
    """The files that would have been opened for the user."""
    paths = []
    for module in (dialogs, help_page, session):
        monkeypatch.setattr(module, "open_for_user", paths.append)
    return paths


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / places.ADDIN
    path.write_bytes(build_addin(python_places()))
    return path


@pytest.fixture
def open_in_excel(addin, monkeypatch):
    """Opens a workbook in the emulator, with the add-in. One is open at a time."""
    with ExitStack() as stack:

        def open_book(path):
            stack.close()
            patches = stack.enter_context(monkeypatch.context())
            excel = Excel(patches, path, None if path.suffix == ".xlsm" else addin)
            excel.wire = stack.enter_context(reaching(Target(excel.application)))
            excel.link = lambda: connect(path.name, places.ADDIN, 1)

            def press(macro):
                """Runs the button's VBA, then the Python that it asked for. Gives the status."""
                excel.run(macro)
                return answer(excel.commands.pop().split()[-1]) if excel.commands else None

            excel.press = press
            return excel

        yield open_book
