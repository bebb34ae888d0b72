import json
from typing import NamedTuple

import pytest

from tests.small_example import small_workbook
from ucp_xl.cli import main


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def ucp_xl(capfd):
    """Runs the command in this process. What its children print is caught too."""

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return Ran(status, *capfd.readouterr())

    return run


@pytest.fixture
def small(tmp_path):
    return small_workbook(tmp_path)
