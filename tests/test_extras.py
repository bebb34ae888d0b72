"""The advice fits the way that this copy was installed."""

import sys

import pytest

from ucp_xl import extras


@pytest.fixture
def prefix(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setattr(sys, "executable", "/my work/.venv/bin/python")
    monkeypatch.setattr(extras, "find_spec", {"pip": True, "highspy": True}.get)
    return tmp_path


def test_pip_is_that_of_the_python_that_runs(prefix):
    command = '"/my work/.venv/bin/python" -m pip install'
    assert extras.how_to_install("solar").endswith(f'{command} "ucp-xl[solar]"')
    assert f"{command} --force-reinstall --no-deps mip==2." in extras.how_to_repair("mip")


def test_a_uv_tool_keeps_the_extras_that_it_has(prefix):
    (prefix / "uv-receipt.toml").touch()
    assert extras.how_to_install("solar").endswith('uv tool install ".[highs,solar]"')


def test_the_windows_download_says_what_it_leaves_out(prefix):
    (prefix / "bundle.txt").touch()
    for extra in ("solar", "dask"):
        assert f"Windows download leaves out the {extra} extra" in extras.how_to_install(extra)
    assert "Install.cmd" in extras.how_to_install("highs")
    assert "Install.cmd" in extras.how_to_repair("mip")
