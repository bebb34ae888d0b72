"""Fuzz the parsers with atheris: `python scripts/fuzz.py [TARGET...] --seconds 600`.

It needs the `fuzz` extra, and runs on Linux and macOS. Anything raised but an InputError is a
finding. Each is printed once, with its input, and the run goes on. The exit status is 1 if
there was any.
"""

import argparse
import contextlib
import subprocess
import sys
import tempfile
import traceback
import zlib
from collections.abc import Callable
from datetime import datetime, time, timedelta
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["ucp_xl"]):
    from ucp_xl.cells import addresses
    from ucp_xl.cells.book import Cell
    from ucp_xl.cells.errors import InputError
    from ucp_xl.cells.memory import MemoryBook
    from ucp_xl.cells.numbers import parse_quantity
    from ucp_xl.cells.times import parse_moment
    from ucp_xl.cells.words import Unreadable
    from ucp_xl.hosts.file.book import FileBook
    from ucp_xl.hosts.file.formula_text import rewritten, shifted
    from ucp_xl.hosts.file.structure import Place
    from ucp_xl.hosts.formulas.calls import answered, innermost_calls
    from ucp_xl.hosts.formulas.operands import converted_operands, references
    from ucp_xl.hosts.formulas.spelling import Spelling
    from ucp_xl.inputs.csv_folder import read_csv_folder
    from ucp_xl.inputs.fields import TABLES
    from ucp_xl.inputs.reader import read_book
    from ucp_xl.inputs.tables.headers import matches, splits
from ucp_xl.inputs.series.roles import time_role

Target = Callable[[bytes], None]

CASE = {
    "Generators": "Name,Min (MW),Max (MW),Energy charge (Rs/kWh),Min up (h),Initial state,Must run"
    "\nKota 1,50,200,3,4,24,No\nKota 2,20,100,4,2,-3,No",
    "Contracts": "Name,Capacity (MW),Share (%),Energy charge (Rs/kWh)\nAnta,400,20,2.9",
    "Demand": "Date,Hour,Demand (MW)\n01-07-2015,1,100\n01-07-2015,2,150",
    "Availability": "Time,Kota 1\n2015-07-01 00:00,200\n2015-07-01 01:00,180",
    "Outages": "Name,From,Back at\nKota 2,01-07-2015 00:00,01:00",
    "EnergyLimits": "Name,From,To,Max (MWh/day)\nKota 1,01-07-2015,02-07-2015,4000",
    "Orders": "Name,From block,To block,MW\nKota 1,1,4,90",
    "Settings": "Setting,Value\nStart,01-07-2015\nPeriod (min),60\nReserve (%),5",
}
CELLS = ["₹ 1,23,456.7", "2.5 lakh", "(8)", "15%", "4:30", "00:00-00:15", "20250421", "1-Jul-15"]
HEADERS = ["Cost $/t", "Ramp (%/min)", "Rate (Rs. in lakhs)", "Load for 01-07-2015 in MW", "Block"]
FORMULAS = [
    "SUM('My sheet'!$A$1:B2,Fuels[[#This Row],[Price (Rs/kWh)]],Fuels,[0]!Tariff,Calc!Tariff)",
    '[1]!UCP_LANDED(A:A,{1,2;3,4},"x""y")+INDIRECT("A"&ROW())*COUNTIFS(1:2,">"&C1)',
    "'It''s'!$A$1:$XFD$1048576",
]


class _Unnamed(MemoryBook):
    def regions(self) -> list:
        return []


def _is_sampled(data: bytes) -> bool:
    """A whole reading is far slower than a parser alone, so one input in four gets one."""
    return zlib.crc32(data) % 4 == 0


def _read_with(place: int, cell: Cell, headers: bool) -> None:
    """Reads the case with one of its headers, or one of its other cells, replaced."""
    tables = {name: [line.split(",") for line in text.split("\n")] for name, text in CASE.items()}
    places = [
        (rows, row, column)
        for rows in tables.values()
        for row in (range(1) if headers else range(1, len(rows)))
        for column in range(len(rows[row]))
    ]
    rows, row, column = places[place % 128 % len(places)]
    rows[row][column] = cell
    # The other tables would only slow each run.
    tables = {n: t for n, t in tables.items() if t is rows or n in ("Generators", "Demand")}
    if headers:
        tables["Side sheet"] = [[cell], ["Name", cell, "Capacity"], ["Bhadla", 1, 2]]
    read_book(MemoryBook(tables) if place < 128 else _Unnamed(tables))


def cell_target(folder: Path) -> tuple[Target, list[bytes]]:
    def target(data: bytes) -> None:
        given = atheris.FuzzedDataProvider(data[2:])
        kinds: list[Callable[[], Cell]] = [
            lambda: data[2:].decode(errors="ignore"),
            lambda: given.ConsumeInt(len(data) % 6),
            given.ConsumeFloat,
            lambda: datetime.min + timedelta(minutes=given.ConsumeIntInRange(0, 5 * 10**9)),
            lambda: timedelta(seconds=given.ConsumeInt(5)),
            lambda: time(given.ConsumeIntInRange(0, 23), given.ConsumeIntInRange(0, 59), 59),
        ]
        if len(data) < 2:
            return
        cell = kinds[data[1] % len(kinds)]()
        for parse in (parse_quantity, parse_moment):
            with contextlib.suppress(Unreadable):
                parse(cell)
        if _is_sampled(data):
            _read_with(data[0], cell, headers=False)

    return target, [bytes([n, 0]) + text.encode() for text in CELLS for n in range(0, 256, 23)]


def header_target(folder: Path) -> tuple[Target, list[bytes]]:
    def target(data: bytes) -> None:
        header = data[1:].decode(errors="ignore")
        next(splits(header))
        time_role(header)
        matches(header, TABLES["Generators"].fields)
        if data and _is_sampled(data):
            _read_with(data[0], header, headers=True)

    known = [header for table in TABLES.values() for header in table.headers]
    return target, [bytes([7 * n % 256]) + h.encode() for n, h in enumerate([*HEADERS, *known])]


def csv_target(folder: Path) -> tuple[Target, list[bytes]]:
    def target(data: bytes) -> None:
        if data:
            name = list(CASE)[data[0] % len(CASE)]
            for own in {name, "Generators", "Demand"}:
                (folder / f"{own}.csv").write_bytes(data[1:] if own == name else CASE[own].encode())
            try:
                read_book(MemoryBook(read_csv_folder(folder)))
            finally:
                (folder / f"{name}.csv").unlink()

    texts = [(n, text.replace(",", mark)) for n, text in enumerate(CASE.values()) for mark in ",;"]
    return target, [bytes([n]) + text.encode() for n, text in texts]


def formula_target(folder: Path) -> tuple[Target, list[bytes]]:
    import xlsxwriter

    with xlsxwriter.Workbook(folder / "book.xlsx") as workbook:
        workbook.add_worksheet("Calc").add_table("A1:B3", {"name": "Fuels"})
        workbook.define_name("Tariff", "=Calc!D1")
    structure = FileBook(folder / "book.xlsx").structure
    spelling, place = Spelling(structure), Place(structure.worksheet("Calc"), 1, 1)

    def target(data: bytes) -> None:
        text = data.decode(errors="ignore")
        assert rewritten(text, "cells", str) == text
        shifted(text, 3, -2)
        for call in innermost_calls(text):
            answered(text, call, [[1, "a"]])
        for operand in converted_operands(text):
            list(references(operand.expression))
        spelling.in_place(text, place)
        spelling.anywhere(text, place)
        if area := addresses.parse_area(addresses.split_sheet(text)[1]):
            assert addresses.parse_area(addresses.area_name(area)) == area

    return target, [formula.encode() for formula in FORMULAS]


TARGETS = {
    "cell": cell_target,
    "header": header_target,
    "csv": csv_target,
    "formula": formula_target,
}


def _fuzz(name: str, seconds: int, folder: Path) -> None:
    """Never returns: libFuzzer ends the process."""
    corpus, files = folder / "corpus", folder / "files"
    corpus.mkdir()
    files.mkdir()
    target, seeds = TARGETS[name](files)
    for number, seed in enumerate(seeds):
        (corpus / str(number)).write_bytes(seed)
    seen = set()

    def guarded(data: bytes) -> None:
        try:
            with contextlib.suppress(InputError):
                target(data)
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            where = [frame for frame in frames if "ucp_xl" in frame.filename] or frames
            if (kind := (type(error), where[-1].filename, where[-1].lineno)) not in seen:
                seen.add(kind)
                print(f"FINDING in {name}: {data!r}\n{traceback.format_exc(-4)}", flush=True)
                (folder / "found").touch()

    limits = [f"-max_total_time={seconds}", "-max_len=400", "-timeout=60"]
    quiet = ["-verbosity=0", "-print_funcs=0", "-print_final_stats=1"]
    atheris.Setup([sys.argv[0], str(corpus), *limits, *quiet], guarded)
    atheris.Fuzz()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", help=f"any of {', '.join(TARGETS)}; by default, all")
    parser.add_argument("--seconds", type=int, default=600, help="for each target")
    parser.add_argument("--folder", type=Path, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if unknown := set(args.targets) - TARGETS.keys():
        parser.error(f"there is no target {unknown.pop()}")
    if args.folder:
        _fuzz(args.targets[0], args.seconds, args.folder)
    failed = False
    for name in args.targets or TARGETS:
        with tempfile.TemporaryDirectory() as folder:
            script = Path(__file__).resolve()
            command = [
                sys.executable,
                script,
                name,
                f"--seconds={args.seconds}",
                "--folder",
                folder,
            ]
            status = subprocess.run(command, cwd=folder, check=False).returncode
            found = bool(status) or Path(folder, "found").exists()
        print(f"{name}: {'see the findings above' if found else 'nothing found'}", flush=True)
        failed |= found
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
