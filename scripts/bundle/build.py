"""Build the Windows download on Linux: python3 scripts/run.py bundle --out FOLDER

It needs micromamba, which fetches conda-forge's Windows Python.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import distributions
from pathlib import Path

import markdown

from ucp_xl import __version__

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PYTHON = "3.12"
LARGEST_BYTES = 150_000_000

UNUSED_IN_PYTHON = """
    Library Scripts Tools bin conda-meta etc include lib libs share *.pdb
    Lib/ensurepip Lib/idlelib Lib/lib2to3 Lib/test Lib/tkinter Lib/turtledemo Lib/venv
    DLLs/_test* DLLs/_tkinter.pyd
"""
# xlwings' "pro" parts are not free to use, and ucp-xl uses none of them.
UNUSED_IN_PACKAGES = """
    bin cbcbox/cbc_dist_debug* cbcbox/*/include cbcbox/*/lib pandas/tests numpy/**/tests
    xlwings/pro xlwings/xlwingslib.* PyWin32.chm adodbapi isapi win32/test win32com/test
    ucp_xl-*/direct_url.json
"""
NEEDED_BY_PYTHON = "ffi-* libbz2 libcrypto-* libexpat liblzma libssl-* sqlite3"
LICENCE = re.compile("licen[cs]e|copying|notice", re.IGNORECASE)
PAGE = """<!doctype html><meta charset="utf-8"><title>ucp-xl</title>
<style>body {{ font: 16px/1.5 "Segoe UI", sans-serif; max-width: 56em; margin: 2em auto }}
img {{ max-width: 100% }} table {{ border-collapse: collapse }} pre {{ overflow-x: auto }}
td, th {{ border: 1px solid #ccc; padding: 0.3em 0.6em; vertical-align: top }}</style>
{}"""


def pinned(section):
    text = (HERE / "versions.txt").read_text("utf-8")
    return text.partition(f"[{section}]")[2].partition("[")[0].split()


def remove(folder, patterns):
    for pattern in patterns.split():
        for path in sorted(folder.glob(pattern), reverse=True):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()


def add_python(top, cache):
    folder = top / "python"
    create = ["micromamba", "create", "--yes", "--quiet", "--no-deps", "--prefix", folder]
    source = ["--platform", "win-64", "--override-channels", "--channel", "conda-forge"]
    environment = os.environ | {"MAMBA_ROOT_PREFIX": str(cache)}
    subprocess.run([*create, *source, *pinned("conda-forge")], check=True, env=environment)
    for record in folder.glob("conda-meta/*.json"):
        package = json.loads(record.read_text("utf-8"))
        notices = Path(package["extracted_package_dir"], "info", "licenses")
        if notices.is_dir():  # SQLite is in the public domain, and has none.
            shutil.copytree(notices, top / "Licences" / f"{package['name']}-{package['version']}")
    # Beside the modules that need them, they are found with no change to PATH.
    for pattern in NEEDED_BY_PYTHON.split():
        (library,) = folder.glob(f"Library/bin/{pattern}.dll")
        shutil.move(library, folder / "DLLs")
    remove(folder, UNUSED_IN_PYTHON)
    # With this file, Python ignores the registry and the variables that another Python has set.
    search_path = folder / f"python{PYTHON.replace('.', '')}._pth"
    search_path.write_text("DLLs\nLib\nLib\\site-packages\nimport site\n", "ascii")
    (folder / "bundle.txt").write_text(f"ucp-xl {__version__} for Windows\n", "ascii")


def add_packages(top):
    folder = top / "python" / "Lib" / "site-packages"
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-compile"]
    windows = ["--platform", "win_amd64", "--python-version", PYTHON, "--only-binary", ":all:"]
    # pip would hold each package's oldest Python against the one that is running here.
    windows.append("--ignore-requires-python")
    subprocess.run([*install, *windows, "--target", folder, *pinned("pypi"), ROOT], check=True)
    # Where pip would put them on Windows, and so where the add-in looks.
    for library in folder.glob("xlwings*.dll"):
        shutil.move(library, top / "python")
    remove(folder, UNUSED_IN_PACKAGES)
    for package in distributions(path=[str(folder)]):
        _copy_notices(package, top / "Licences" / f"{package.name}-{package.version}")


def _copy_notices(package, folder):
    notices = [file for file in package.files if LICENCE.search(str(file)) and file.suffix != ".py"]
    notices = [file for file in notices if file.locate().is_file()]
    if not notices:
        sys.exit(f"{package.name} has no licence notice to pass on.")
    folder.mkdir()
    # Flat and short, since Windows limits the length of a path.
    for number, file in enumerate(notices, start=1):
        shutil.copyfile(file.locate(), folder / f"{number}-{file.parent.name}-{file.name}")


def add_manual(top):
    folder = top / "Manual"
    shutil.copytree(ROOT / "docs" / "images", folder / "images")
    for page in (ROOT / "docs").rglob("*.md"):
        html = markdown.markdown(page.read_text("utf-8"), extensions=["extra", "toc"])
        html = re.sub(r'(href="(?!https?:)[^"#]*)\.md', r"\1.html", html)
        target = (folder / page.relative_to(ROOT / "docs")).with_suffix(".html")
        target.parent.mkdir(exist_ok=True)
        target.write_text(PAGE.format(html), "utf-8")


def add_files(top):
    for file in (HERE / "files").glob("*.*"):
        # cmd.exe misreads a script whose lines end as they do on Linux.
        (top / file.name).write_text(file.read_text("ascii"), "ascii", newline="\r\n")
    shutil.move(top / "installer.py", top / "python")
    shutil.move(top / "Other notices.txt", top / "Licences")
    shutil.copytree(top / "python/Lib/site-packages/ucp_xl/workbook", top / "Examples")
    remove(top / "Examples", "source")


def build(out):
    with tempfile.TemporaryDirectory() as scratch:
        top = Path(scratch, "ucp-xl")
        add_python(top, cache=Path(scratch, "conda"))
        add_packages(top)
        add_manual(top)
        add_files(top)
        name = out.resolve() / f"ucp-xl-{__version__}-windows-x64"
        return Path(shutil.make_archive(str(name), "zip", top))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, required=True, metavar="FOLDER")
    out = parser.parse_args().out
    if sys.platform != "linux" or not shutil.which("micromamba"):
        sys.exit("The download is built on Linux, with micromamba on the PATH.")
    archive = build(out)
    size = archive.stat().st_size
    print(f"Wrote {archive} ({size / 1e6:.0f} MB).")
    if size > LARGEST_BYTES:
        sys.exit(f"That is over the limit of {LARGEST_BYTES / 1e6:.0f} MB.")


if __name__ == "__main__":
    main()
