"""No save destroys a user's work, and a name that will not do is refused at once."""

import errno
from pathlib import Path

import openpyxl
import pytest

from tests.hosts.file.books import costs, plain, repack, swap
from tests.ooxml import assert_consistent, parts
from ucp_xl import InputError, run_next_day, solve_workbook
from ucp_xl.hosts.file import targets
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.save import save_sheets

PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"


@pytest.fixture
def book(tmp_path):
    return FileBook(plain(tmp_path / "book.xlsx"))


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.xlsx"


def worked_on(path):
    workbook = openpyxl.load_workbook(path)
    workbook.create_sheet("My notes")["A1"] = "A day's work"
    workbook.save(path)
    return path.read_bytes()


def test_older_results_alone_are_not_kept(book, out):
    save_sheets(book, [costs()], out)
    assert save_sheets(book, [costs([1.0, 2.0, 3.0])], out).warnings == ()
    assert sorted(file.name for file in out.parent.iterdir()) == ["book.xlsx", "out.xlsx"]


@pytest.mark.parametrize(
    "change",
    [
        worked_on,
        lambda path: plain(path, [["Name", "MW"], ["Kota", 195]]),
        lambda path: repack(path, {"xl/workbook.xml": swap(b"$B$2<", b"$B$9<")}),
        lambda path: save_sheets(FileBook(path), [costs(key="revision", title="Revision")]),
        lambda path: path.write_bytes(b"not a workbook"),
    ],
    ids=["a sheet", "an input", "a name", "other results", "another kind of file"],
)
def test_anything_else_is_kept_and_never_overwritten(book, out, change):
    for name in ("out (earlier).xlsx", "out (earlier 2).xlsx"):
        save_sheets(book, [costs()], out)
        change(out)
        theirs = out.read_bytes()
        (warning,) = save_sheets(book, [costs()], out).warnings
        assert name in warning
        assert out.with_name(name).read_bytes() == theirs
        assert FileBook(out).rows("Costs")[1] == [1, 10]


def test_next_day_run_again_keeps_the_work_done_since(ucp_xl, small, out):
    solve_workbook(small, out=small, days=0.5)
    run_next_day(small, out=out, days=0.5)
    assert not any("earlier" in text for text in run_next_day(small, out=out, days=0.5).warnings)
    theirs = worked_on(out)
    assert "out (earlier).xlsx" in ucp_xl("next-day", small, "--days", "0.5", "--out", out).err
    assert out.with_name("out (earlier).xlsx").read_bytes() == theirs


def test_force_keeps_a_workbook_that_was_worked_on(ucp_xl, small, tmp_path):
    assert "earlier" not in ucp_xl("example", "small", small, "--force").err
    (tmp_path / "Generators.csv").write_text("Name,Min (MW),Max (MW),Energy charge\nA,0,9,2\n")
    (tmp_path / "Demand.csv").write_text("Time,Demand (MW)\n2025-04-01 00:00,5\n")
    for words, label in [
        (["example", "small", small], "earlier"),
        (["import", tmp_path, "--out", small], "earlier 2"),
    ]:
        theirs, kept = worked_on(small), small.with_stem(f"{small.stem} ({label})")
        assert kept.name in ucp_xl(*words, "--force").err
        assert kept.read_bytes() == theirs


def test_a_signature_is_removed_with_a_warning_and_the_signed_file_is_kept(book):
    def link(kind, target):
        return f'<Relationship Id="s" Type="{PACKAGE}/digital-signature/{kind}" Target="{target}"/>'

    origin, end = link("origin", "_xmlsignatures/origin.sigs"), "</Relationships>"
    links = f'<Relationships xmlns="{PACKAGE}">{link("signature", "sig1.xml")}{end}'
    signature = {
        "_rels/.rels": swap(end.encode(), (origin + end).encode()),
        "_xmlsignatures/origin.sigs": b"",
        "_xmlsignatures/_rels/origin.sigs.rels": links.encode(),
        "_xmlsignatures/sig1.xml": b"<Signature/>",
    }
    signed = repack(book.path, signature).read_bytes()
    assert "digital signature" in save_sheets(FileBook(book.path), [costs()]).warnings[0]
    assert not any("signature" in name for name in parts(book.path))
    assert_consistent(book.path)
    assert book.path.with_name("book (earlier).xlsx").read_bytes() == signed


def test_a_locked_workbook_says_to_close_it(book, monkeypatch):
    def locked(path):
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(Path, "read_bytes", locked)
    with pytest.raises(InputError, match="close it"):
        FileBook(book.path)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("plan 10:30.xlsx", "allows none of"),
        ("what?.xlsx", "allows none of"),
        ("con.xlsx", "for a device"),
        ("results./a.xlsx", "full stop"),
        ("x" * 300 + ".xlsx", "too long"),
    ],
)
def test_a_bad_name_is_refused_before_the_solve(ucp_xl, small, monkeypatch, name, words):
    monkeypatch.setattr(targets, "ON_WINDOWS", True)
    monkeypatch.setattr("ucp_xl.jobs.solve.solve_reading", None)
    ran = ucp_xl("solve", small, "--out", small.parent / name)
    assert (ran.status, words in ran.err) == (2, True)
    with pytest.raises(InputError, match=words):
        solve_workbook(small, out=small.parent / name)


def test_a_folder_that_cannot_be_written_is_found_before_the_solve(ucp_xl, small, out, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr("os.fsync", refuse)
    monkeypatch.setattr("ucp_xl.jobs.solve.solve_reading", None)
    assert "its folder is read-only" in ucp_xl("solve", small, "--out", out).err
