"""Files that are not workbooks, are damaged, or are too large."""

import random
import re
import struct
import zipfile

import pytest

from tests.hosts.file.books import MAIN, SHEET, costs, plain, repack, swap, with_cells, written
from tests.ooxml import parts
from ucp_xl.cells.book import Region
from ucp_xl.cells.edits import SetCells, SetRegion
from ucp_xl.cells.errors import InputError
from ucp_xl.hosts.file import limits
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.save import save_sheets

COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def read(path):
    book = FileBook(path)
    return list(book.regions()), [book.rows(name) for name in book.sheet_names()], book.warnings


def refusal(path):
    with pytest.raises(InputError) as caught:
        read(path)
    assert caught.value.problems[0].sheet == path.name
    return str(caught.value)


@pytest.mark.parametrize(
    ("content", "hint"),
    [
        (b"", "empty"),
        (COMPOUND + "Workbook".encode("utf-16-le"), "(.xls)"),
        (COMPOUND + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"\xef\xbb\xbf\n<html><table>", "web page"),
        (b"Time,Demand\n", "ucp-xl import"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_kinds_of_file_are_named(path, content, hint):
    path.write_bytes(content)
    assert hint in refusal(path)


@pytest.mark.parametrize(
    ("changes", "hint"),
    [
        ({"_rels/.rels": swap(b"workbook.xml", b"workbook.bin")}, "(.xlsb)"),
        ({"_rels/.rels": None, "content.xml": b"<a/>"}, "(.ods)"),
        ({"_rels/.rels": None, "xl/workbook.xml": None}, "unpack"),
        ({"xl/workbook.xml": b"<document/>"}, "not an Excel workbook"),
        ({SHEET: None}, "missing"),
        ({SHEET: lambda xml: xml[: xml.index(b"110")]}, "not well-formed"),
        ({SHEET: swap(b'<c r="B2"', b'<x r="B2"')}, "not well-formed"),
        ({SHEET: swap(b'r="B2"', b'r="ZZZ2"')}, "ZZZ2"),
        (
            {
                "xl/workbook.xml": swap(
                    b"<definedNames>",
                    b'<definedNames><definedName name="UCP_Format">99</definedName>',
                )
            },
            "newer version",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_zips_and_broken_parts_are_named(path, changes, hint):
    assert hint in refusal(repack(plain(path), changes))


def test_a_part_is_not_lost_to_a_slip_in_the_zips_directory(path):
    before, name, after = busy(path).read_bytes().rpartition(b"sheet1.xml.rels")
    path.write_bytes(before + name.replace(b"1", b"7") + after)
    assert "misnamed" in refusal(path)


def test_a_directory_that_points_before_the_start_of_the_file(path):
    content = plain(path).read_bytes()
    (offset,) = struct.unpack("<I", content[-6:-2])
    path.write_bytes(content[:-6] + struct.pack("<I", offset + 100) + content[-2:])
    assert "damaged" in refusal(path)


def test_missing_truncated_or_a_folder(path):
    assert "no such file" in refusal(path)
    assert "folder" in refusal(path.parent)
    path.write_bytes(plain(path).read_bytes()[:-300])
    assert "truncated" in refusal(path)


@pytest.mark.parametrize(
    "part", [SHEET, "xl/sharedStrings.xml", "xl/workbook.xml", "xl/styles.xml"]
)
@pytest.mark.parametrize("entity", ['"Kota"', 'SYSTEM "{}"'])
def test_entities_are_never_expanded(path, part, entity):
    other = path.with_name("other.txt")
    other.write_text("Kota")
    doctype = f"?><!DOCTYPE a [<!ENTITY e {entity.format(other.as_uri())}>]>".encode()
    repack(plain(path), {part: lambda xml: xml.replace(b"?>", doctype).replace(b"Kota", b"&e;")})
    assert "entities" in refusal(path)


def test_a_link_to_another_workbook_is_not_followed(path):
    other = plain(path.with_name("other.xlsx"))
    with_cells(
        path, f'<row r="1"><c r="A1"><f>\'{other.parent}/[other.xlsx]Data\'!B2</f></c></row>'
    )
    assert "no saved value" in FileBook(path).rows("Data")[0][0].text


@pytest.mark.parametrize("limit", ["FILE_BYTES", "PARTS", "SHEET_BYTES", "CELLS"])
def test_past_a_limit(path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    assert "limit" in refusal(plain(path))


def test_shared_text_that_unpacks_past_the_limit(path):
    repack(plain(path), {"xl/sharedStrings.xml": None})
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", f'<sst xmlns="{MAIN}">' + " " * 101_000_000)
    assert "101 MB" in refusal(path)
    # The same part, claiming to be small.
    content = path.read_bytes()
    size = content.rindex(b"PK\1\2") + 24
    path.write_bytes(content[:size] + struct.pack("<I", 1000) + content[size + 4 :])
    assert "checksum" in refusal(path)


def busy(path):
    with written(path) as (workbook, sheet):
        columns = [{"header": "Name"}, {"header": "MW"}]
        sheet.add_table(
            "A1:B3", {"name": "Units", "columns": columns, "data": [["A", 1], ["B", 2]]}
        )
        sheet.write_formula("D1", "=SUM(Units[MW])", workbook.add_format({"num_format": "0.0%"}))
        sheet.write_dynamic_array_formula("E1:E2", "=B2:B3*2")
        workbook.define_name("Growth", "=Data!$D$1")
    save_sheets(FileBook(path), [costs()])
    return path


def test_a_changed_byte_is_never_silently_read_as_other_values(path):
    good, expected, rng = busy(path).read_bytes(), read(path), random.Random(1)
    refused = 0
    for _ in range(300):
        content = bytearray(good)
        content[rng.randrange(len(content))] ^= rng.randrange(1, 256)
        path.write_bytes(content)
        try:
            found = read(path)
            assert found == expected or found[2]
        except InputError:
            refused += 1
    assert 50 < refused < 300


def damage(xml, rng):
    spot = rng.choice(list(re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+|<[^>]*/>|\w+="[^"]*"', xml)))
    junk = [b"", b"-1", b"0", b"99999999999", b"x", b"XFD1048576", b"A1:XFD1048576", b"<", b"\xff"]
    return xml[: spot.start()] + rng.choice([*junk, spot[0] * 2]) + xml[spot.end() :]


def use_damaged(path, good, seed):
    """Whether it was read and saved. Anything but a refusal escapes."""
    rng = random.Random(seed)
    path.write_bytes(good)
    part = rng.choice([name for name in parts(path) if not re.search("theme|docProps|chart", name)])
    repack(path, {part: None if rng.random() < 0.05 else lambda xml: damage(xml, rng)})
    edits = [SetCells("Data", 3, 0, [["C", 3]]), SetRegion(Region("Units", "Data", 0, 0, 3, 1))]
    try:
        read(path)
        save_sheets(FileBook(path), [costs()], edits=edits)
    except InputError:
        return False
    return True


def test_damage_inside_a_part_gives_a_result_or_a_refusal(path):
    good = busy(path).read_bytes()
    assert {use_damaged(path, good, seed) for seed in range(150)} == {True, False}
