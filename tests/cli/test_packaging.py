"""Installed outside the checkout, the package solves its own example."""

import json
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from pytest import approx

from tests.cases import ROOT
from tests.small_example import OBJECTIVE
from ucp_xl.template.examples import EXAMPLES


def run(*words, cwd):
    done = subprocess.run(words, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository of the checkout as it stands, uncommitted changes included."""
    copy = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", "-coz", "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    for words in (["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "Copy"]):
        run("git", *words, cwd=copy)
    return copy


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_solves_its_example(repository, tmp_path, route):
    source = f"git+{repository.as_uri()}"
    if route == "wheel":
        # `build` makes the wheel from the source archive, so that is tried too.
        run(sys.executable, "-m", "build", "--no-isolation", "-o", tmp_path, repository, cwd=ROOT)
        (source,) = tmp_path.glob("*.whl")
    home = tmp_path / "environment"
    venv.create(home)
    paths = sysconfig.get_paths("venv", {"base": home, "platbase": home})
    # The dependencies are borrowed. A folder added so has its own .pth files ignored, and
    # with them the link to the checkout.
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python, command = (Path(paths["scripts"], name) for name in ("python", "ucp-xl"))
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--ignore-installed"]
    run(python, "-m", "pip", "install", *offline, "--no-compile", source, cwd=tmp_path)

    package = Path(paths["purelib"], "ucp_xl")
    found = run(python, "-c", "import ucp_xl; print(ucp_xl.__file__)", cwd=tmp_path)
    assert Path(found.strip()).parent.samefile(package)
    assert {path.stem for path in package.glob("workbook/*.xlsx")} == set(EXAMPLES)
    tracked = run("git", "ls-files", cwd=repository / "ucp_xl").splitlines()
    assert [name for name in tracked if not (package / name).exists()] == []

    run(command, "example", "small", "small.xlsx", cwd=tmp_path)
    report = json.loads(run(command, "solve", "small.xlsx", "--gap", "0", "--json", cwd=tmp_path))
    assert report["objective"] == approx(OBJECTIVE)
