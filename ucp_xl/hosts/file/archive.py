"""The zip around a workbook. Members stay packed, so those left alone are copied unchanged."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from ucp_xl.hosts.file import limits
from ucp_xl.hosts.file.limits import Unreadable, damaged

_PIECE = 1 << 20
_LARGEST_MEMBER = 0xFFFF_FFFE
_UTF8_NAME = 0x800
_FIRST_OF_1980 = 0x21


@dataclass(frozen=True)
class Member:
    name: str
    packed: bytes | memoryview
    size: int
    crc: int
    method: int = zipfile.ZIP_DEFLATED

    @classmethod
    def of(cls, name: str, pieces: Iterable[bytes]) -> "Member":
        packer = zlib.compressobj(2, wbits=-15)
        packed, size, crc = [], 0, 0
        for piece in pieces:
            packed.append(packer.compress(piece))
            size, crc = size + len(piece), zlib.crc32(piece, crc)
        return cls(name, b"".join([*packed, packer.flush()]), size, crc)

    def pieces(self) -> Iterator[bytes]:
        """Never more than the size declared, whatever the packed bytes would swell to."""
        size = crc = 0
        for piece in self._unpacked():
            size, crc = size + len(piece), zlib.crc32(piece, crc)
            if size > self.size:
                break
            yield piece
        if (size, crc) != (self.size, self.crc):
            raise damaged(f"its part {self.name} fails its checksum")

    def _unpacked(self) -> Iterator[bytes]:
        unpacker = zlib.decompressobj(wbits=-15)
        for start in range(0, len(self.packed), _PIECE):
            rest = bytes(self.packed[start : start + _PIECE])
            if self.method == zipfile.ZIP_STORED:
                yield rest
                continue
            try:
                while not unpacker.eof and (piece := unpacker.decompress(rest, _PIECE)):
                    yield piece
                    rest = unpacker.unconsumed_tail
            except zlib.error as error:
                raise damaged(f"its part {self.name} cannot be unpacked") from error


def read_archive(content: bytes) -> dict[str, Member]:
    """Keyed by lower-case name, since the case of a part's name does not count."""
    if not content.startswith(b"PK"):
        raise Unreadable(_what_it_is(content))
    try:
        entries = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OverflowError) as error:
        raise Unreadable(
            "The workbook is truncated or damaged: its end cannot be read. "
            "Copy or download it again, or use an earlier copy."
        ) from error
    if len(entries) > limits.PARTS:
        raise Unreadable(f"The file has {len(entries):,} parts; the limit is {limits.PARTS:,}.")
    # zipfile does not notice when a damaged entry swallows those after it.
    end = content.rfind(b"PK\5\6")
    if int.from_bytes(content[end + 10 : end + 12], "little") not in (len(entries), 0xFFFF):
        raise damaged("its list of parts is incomplete")
    members = [m for entry in entries if not (m := _member(content, entry)).name.endswith("/")]
    by_name = {member.name.lower(): member for member in members}
    if len(by_name) < len(members) or sum(len(m.packed) for m in members) > len(content):
        raise damaged("it holds a part twice")
    return by_name


def _member(content: bytes, entry: zipfile.ZipInfo) -> Member:
    if entry.flag_bits & 1:
        raise Unreadable("This is a zip with a password. Unpack the workbook from it first.")
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise damaged(f"its part {entry.filename} is packed in a way that Excel does not use")
    if entry.file_size > _LARGEST_MEMBER:
        raise limits.too_large(f"Unpacked, {entry.filename}", entry.file_size, _LARGEST_MEMBER)
    header = content[entry.header_offset : entry.header_offset + 30]
    if entry.header_offset < 0 or len(header) < 30 or not header.startswith(b"PK\3\4"):
        raise damaged(f"its part {entry.filename} is missing")
    name_length, extra_length = struct.unpack("<HH", header[26:])
    start = entry.header_offset + 30 + name_length + extra_length
    stored_name = content[entry.header_offset + 30 : start - extra_length]
    encoding = "utf-8" if entry.flag_bits & _UTF8_NAME else "cp437"
    if stored_name.decode(encoding, "replace") != entry.orig_filename:
        raise damaged(f"its part {entry.filename} is misnamed")
    packed = memoryview(content)[start : start + entry.compress_size]
    name = entry.filename.replace("\\", "/")
    return Member(name, packed, entry.file_size, entry.CRC, entry.compress_type)


def _what_it_is(content: bytes) -> str:
    save_as = "Open it in Excel and save it as an Excel Workbook (.xlsx)."
    if not content:
        return "The file is empty. Copy or download it again."
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in content:
            return (
                "The workbook has a password. Open it in Excel, clear the password under "
                "File > Info > Protect Workbook > Encrypt with Password, and save it."
            )
        return f"This is an Excel 97-2003 workbook (.xls). {save_as}"
    if content[:200].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        return f"This is a web page or XML text, not a workbook. {save_as}"
    return "This is not an .xlsx or .xlsm workbook. For CSV files, use `ucp-xl import`."


def write_archive(members: Mapping[str, Member]) -> bytes:
    # zipfile cannot add a member that is already packed.
    body: list[bytes | memoryview] = []
    directory, offset = [], 0
    for member in members.values():
        if member.size > _LARGEST_MEMBER:
            raise ValueError("A sheet is too large for a workbook. Solve fewer days at a time.")
        name = member.name.encode()
        flags = 0 if member.name.isascii() else _UTF8_NAME
        shared = struct.pack("<5H", 20, flags, member.method, 0, _FIRST_OF_1980)
        shared += struct.pack("<3I2H", member.crc, len(member.packed), member.size, len(name), 0)
        body += [b"PK\3\4" + shared + name, member.packed]
        directory.append(b"PK\1\2\x14\0" + shared + struct.pack("<3H2I", 0, 0, 0, 0, offset) + name)
        offset += 30 + len(name) + len(member.packed)
    count, length = len(directory), sum(map(len, directory))
    end = b"PK\5\6" + struct.pack("<4H2IH", 0, 0, count, count, length, offset, 0)
    return b"".join([*body, *directory, end])
