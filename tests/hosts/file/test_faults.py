"""Whatever happens during a save, the user's file is whole."""

import errno
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.hosts.file.books import costs, plain
from tests.ooxml import assert_consistent
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.disk import SaveError
from ucp_xl.hosts.file.save import save_sheets

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@pytest.fixture
def path(tmp_path):
    return plain(tmp_path / "book.xlsx")


def listing(path):
    return sorted(file.name for file in path.parent.iterdir())


def assert_saved_beside(book, reason, name="book (solved).xlsx"):
    before = book.path.read_bytes()
    saved = save_sheets(book, [costs()])
    assert book.path.read_bytes() == before
    assert saved.path.name == name
    assert reason in saved.warnings[0]
    assert name in saved.warnings[0]
    assert FileBook(saved.path).rows("Costs")[1] == [1, 10]


def test_changed_during_the_solve(path):
    book = FileBook(path)
    plain(path, [["Name", "MW"], ["Kota", 195]])
    assert_saved_beside(book, "changed during the run")
    assert_saved_beside(book, "changed during the run", "book (solved 2).xlsx")


@pytest.mark.parametrize(
    ("lock", "program"), [("~$book.xlsx", "Excel"), (".~lock.book.xlsx#", "LibreOffice")]
)
def test_open_in_a_spreadsheet_program(path, lock, program):
    path.with_name(lock).touch()
    assert_saved_beside(FileBook(path), f"open in {program}")


def test_held_open_as_on_windows(path, monkeypatch):
    replace = Path.replace

    def held(draft, target):
        if target.name == path.name:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    assert_saved_beside(FileBook(path), "open in another program")


def test_read_only_file(path):
    path.chmod(0o444)
    assert_saved_beside(FileBook(path), "read-only")


@pytest.mark.parametrize(
    ("step", "code", "hint"),
    [("os.fsync", errno.ENOSPC, "disk is full"), ("pathlib.Path.open", errno.EROFS, "read-only")],
)
def test_full_disk_or_read_only_folder(path, monkeypatch, step, code, hint):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    book, before = FileBook(path), path.read_bytes()
    with monkeypatch.context() as patch, pytest.raises(SaveError, match=hint):
        patch.setattr(step, fail)
        save_sheets(book, [costs()])
    assert (path.read_bytes(), listing(path)) == (before, ["book.xlsx"])


KILLED_AT_EACH_LINE = """
import os, sys
from pathlib import Path
from ucp_xl.hosts.file import disk

path = Path(sys.argv[1])
for fatal in range(1, 1000):
    for file in path.parent.iterdir():
        file.unlink()
    path.write_bytes(b"old")
    if not (child := os.fork()):
        def count(frame, event, argument):
            global fatal
            if frame.f_code.co_filename == disk.__file__:
                if not (fatal := fatal - 1):
                    os._exit(9)
                return count
        sys.settrace(count)
        disk.store(path, b"new" * 100_000, b"old")
        os._exit(0)
    survived = os.waitpid(child, 0)[1] == 0
    print(len(path.read_bytes()))
    if survived:
        break
"""


@posix
def test_killed_at_any_line_of_the_save(path):
    command = [sys.executable, "-c", KILLED_AT_EACH_LINE, str(path)]
    sizes = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert len(sizes) > 30
    assert set(sizes) == {"3", "300000"}


def test_what_a_killed_run_left_is_cleared(path):
    for name in (".ucp-xl-lock", ".ucp-xl-0123.tmp"):
        path.with_name(name).touch()
        os.utime(path.with_name(name), (0, 0))
    assert save_sheets(FileBook(path), [costs()]).path == path
    assert listing(path) == ["book.xlsx"]


def test_runs_at_once_each_keep_their_result(path):
    books = [FileBook(path) for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        saves = list(pool.map(lambda n: save_sheets(books[n], [costs([float(n)])]), range(4)))
    assert len(listing(path)) == 4
    assert [saved.path for saved in saves].count(path) == 1
    for number, saved in enumerate(saves):
        assert_consistent(saved.path)
        assert FileBook(saved.path).rows("Costs")[1] == [1, number]


def test_one_book_can_be_saved_twice(path):
    book = FileBook(path)
    save_sheets(book, [costs()])
    assert save_sheets(book, [costs(key="other", title="Other")]).path == path
    assert [tab.title for tab in FileBook(path).structure.tabs] == ["Data", "Costs", "Other"]


@posix
def test_a_link_is_followed_and_permissions_stay(path):
    path.chmod(0o640)
    link = path.with_name("link.xlsx")
    link.symlink_to(path)
    save_sheets(FileBook(link), [costs()])
    assert link.is_symlink()
    assert path.stat().st_mode & 0o777 == 0o640
    assert FileBook(path).rows("Costs")[1] == [1, 10]
