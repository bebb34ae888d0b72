"""The job that adds a whole folder of downloads, each as the kind that it plainly is."""

import re
from dataclasses import dataclass, replace
from itertools import combinations
from pathlib import Path

import numpy as np

from ucp_xl.cells.edits import Edit
from ucp_xl.cells.errors import InputError, Problem, refusal
from ucp_xl.cells.words import listed
from ucp_xl.inputs.merge.edited import EditedBook
from ucp_xl.inputs.series.context import Context
from ucp_xl.inputs.series.marks import words
from ucp_xl.jobs.downloads.directions import Directions, given_date
from ucp_xl.jobs.downloads.download import Download, Taken
from ucp_xl.jobs.downloads.job import merge_taken, take_as_remembered, with_checks
from ucp_xl.jobs.downloads.kinds import KINDS, Kind
from ucp_xl.jobs.downloads.memory import Memory
from ucp_xl.jobs.downloads.report import read_report
from ucp_xl.jobs.downloads.sheets import open_sheets
from ucp_xl.jobs.folders import files_in
from ucp_xl.jobs.job import Outcome, Request

_HOW_TO_TELL = (
    "Import it alone, or give its name and kind in a row of the Downloads table for every day."
)


@dataclass(frozen=True, eq=False)
class _Read:
    download: Download
    because: str
    taken: Taken

    @property
    def kind(self) -> Kind:
        return self.download.kind

    @property
    def file(self) -> str:
        return self.download.path.name


def import_folder(request: Request) -> Outcome:
    book, folder = request.book, Path(request.arguments["folder"])
    date = given_date(request.arguments.get("date"))
    memories = {name: Memory(book, kind) for name, kind in KINDS.items()}
    reads: list[_Read] = []
    refused: list[tuple[str, str]] = []
    for path in files_in(folder, request.path):
        request.progress(f"reading {path.name}", None)
        try:
            kinds, because = _kinds_of(path, memories, date)
            own = []
            for kind in kinds:
                download = Download(path, kind, book, date, False)
                taken = take_as_remembered(download, Directions(), memories[kind.name])
                own.append(_Read(download, because, taken))
            reads += own
        except InputError as error:
            refused.append((path.name, _reason(error, path.name)))
    clashes = {
        a: b for pair in combinations(reads, 2) if _clash(*pair) for a, b in (pair, pair[::-1])
    }
    for read, other in clashes.items():
        text = f"{other.file} gives other figures for the same {read.kind.name} and times."
        refused.append((read.file, f"{text} Take one of the two out of the folder."))

    edits: list[Edit] = []
    lines: list[str] = []
    warnings: list[str] = []
    merged = []
    reads = [read for read in reads if read not in clashes]
    for index, read in enumerate(reads):
        taken = _followed_by(read.taken, reads[index + 1 :])
        try:
            done, incoming = merge_taken(EditedBook(book, edits), read.download, taken)
        except InputError as error:
            refused.append((read.file, _reason(error, read.file)))
            continue
        edits += done.edits
        lines += [f"{read.file} is taken as {read.kind.name}, {read.because}.", *done.lines]
        warnings += done.warnings
        merged.append((read, incoming))
    left_out = [f"{file} is left out. {why}" for file, why in refused]
    if not merged:
        raise InputError(map(Problem, left_out or [f"There are no downloads in {folder}."]))
    figures = {
        "taken": [{"file": read.file, "as": read.kind.name} for read, _ in merged],
        "left_out": [{"file": file, "why": why} for file, why in refused],
    }
    done = Outcome(edits=edits, lines=lines, warnings=[*left_out, *warnings], figures=figures)
    return with_checks(book, done, [incoming for _, incoming in merged])


def _kinds_of(path: Path, memories: dict[str, Memory], date: int | None) -> tuple[list[Kind], str]:
    """What a file is, and how that is known. Raises InputError rather than guess."""
    told = [
        KINDS[name]
        for name, memory in memories.items()
        if any(entry.pattern != "*" and entry.is_for(path.name) for entry in memory.entries)
    ]
    if told:
        return told, "as the Downloads table says"
    offers = read_report(open_sheets(path), path.name, Context(date=date))
    by_name = [kind for kind in KINDS.values() if re.search(kind.called, words(path.stem))]
    by_header = [
        kind
        for kind in KINDS.values()
        if any(re.search(kind.called, words(offer.title)) for offer in offers)
    ]
    if KINDS["trades"] in (*by_name, *by_header):
        # A report of what cleared also names its market, and gives its price.
        by_name, by_header = ([k for k in of if k.name != "market"] for of in (by_name, by_header))
    both = [kind for kind in by_name if kind in by_header]
    for kinds, because in (
        (both, "by its name and headers"),
        (by_name, "by its name"),
        (by_header, "by its headers"),
    ):
        # One report may well give the drawal, the frequency and the normal rate together.
        if kinds and all(kind.table.name == "Metering" for kind in (*kinds, *by_header)):
            return by_header or kinds, because
        if len(kinds) == 1 and (kinds[0] in by_header or not by_header):
            return kinds, because
        if kinds:
            names = dict.fromkeys(kind.name for kind in (*kinds, *by_header))
            raise refusal(f"It could be {listed(names, 'or')}. {_HOW_TO_TELL}")
    raise refusal(f"Neither its name nor its headers say what it is. {_HOW_TO_TELL}")


def _followed_by(taken: Taken, later: list[_Read]) -> Taken:
    """So that a column is not called missing when the next file brings it."""
    own = taken.incoming
    keys = [
        key
        for other in (read.taken.incoming for read in later)
        for key in other.values
        if other.table.name == own.table.name
        and not np.isnan(other.over(key, own.starts, own.step)).all()
    ]
    return replace(taken, incoming=replace(own, to_follow=keys))


def _clash(one: _Read, other: _Read) -> bool:
    first, second = one.taken.incoming, other.taken.incoming
    if one.kind is not other.kind:
        return False
    coarse, fine = sorted((first, second), key=lambda incoming: -incoming.step)
    return any(
        (abs(fine.values[key] - coarse.over(key, fine.starts, fine.step)) > 1e-9).any()
        for key in first.values.keys() & second.values.keys()
    )


def _reason(error: InputError, file: str) -> str:
    return str(error.problems[0]).removeprefix(f"{file}: ")
