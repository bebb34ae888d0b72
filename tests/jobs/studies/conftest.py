import pytest

from ucp_xl.jobs.studies.shared.batch import Batch
from ucp_xl.jobs.studies.shared.workers import local_workers


@pytest.fixture
def batch():
    with local_workers(2) as workers:
        yield Batch(workers=workers)


@pytest.fixture(autouse=True)
def cache_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("UCP_XL_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache" / "solves"
