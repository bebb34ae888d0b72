"""Matching the stations in a report to the sources in a workbook."""

import re
from collections.abc import Sequence

from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.words import listed, nearest, shown
from ucp_xl.inputs.fields import SUPPLY_TABLES, TABLES
from ucp_xl.inputs.series.marks import is_value, words
from ucp_xl.inputs.series.titles import without_dates, without_units
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.records import Record
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.jobs.downloads.choice import all_alike, by_header, called, choices, plausible, the_one
from ucp_xl.jobs.downloads.directions import Directions
from ucp_xl.jobs.downloads.kinds import Kind
from ucp_xl.jobs.downloads.report import Offer

_NUMERALS = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x")
_ROMAN = {numeral: str(number) for number, numeral in enumerate(_NUMERALS, 1)}
_FILLERS = {"and", "stage", "stg", "st", "unit", "u", "tps", "stps", "tpp", "stpp", "hep", "gps"}
_MEASURE = re.compile(
    r"\b((on|off) ?bar ?(dc|ent)?|dc|declared|capacity|ent|entitlements?|availab(le|ility)|"
    r"total|unreg|forecast|actual|meter(ed)?|scheduled?|generation|station|name|of|for|on|dated?|report|"
    r"value)\b"
)
_DESCRIBING = re.compile(
    r"\b(output|power|gen|energy|production|profile|injection|expected|estimated|hourly|hour|"
    r"blocks?|wise|by|the|each|per|in|from|day|ahead|net|ex|bus|state|plants?|average|avg)\b"
)
_FORM_MARK = re.compile(r"[(\[]([A-Za-z]|[ivx]{1,4}|\d\d?)([)\]]|[)\]]? ?=.*)|[A-Z] ?=.*")
HOW_TO_MATCH = 'To say which column is which source, give --source "Name=Header".'
_TRAILING_MEASURE = re.compile(rf"(?:[ _:-]+{_MEASURE.pattern})+$", re.IGNORECASE)


class Sources:
    def __init__(self, book: Book, kinds: Sequence[str] = SUPPLY_TABLES) -> None:
        # Faults in these tables are reported once the import is done.
        reader = TableReader(book, Findings())
        tables = {
            table: [row for row in reader.records(TABLES[table]) or () if row["name"]]
            for table in kinds
        }
        self.all: list[str] = [row["name"] for rows in tables.values() for row in rows]
        self.contracts: dict[str, Record] = {row["name"]: row for row in tables["Contracts"]}
        self._names = Names(self.all)
        self._spelt: dict[tuple[str, ...], list[str]] = {}
        self._stations: dict[tuple[str, ...], list[str]] = {}
        for name in self.all:
            self._spelt.setdefault(_spelling(name), []).append(name)
        for row in tables["Generators"]:
            self._stations.setdefault(_spelling(row["station"] or ""), []).append(row["name"])

    def find(self, text: str) -> tuple[int, str] | None:
        """How loosely it matches, and the source. A near miss is no match: it may be a twin."""
        bare = without_units(text)
        if name := self._names.find(text) or self._names.find(bare):
            return 0, name
        for rank, wording in enumerate((bare, _MEASURE.sub(" ", words(without_dates(bare)))), 1):
            key = _spelling(wording)
            names = self._spelt.get(key) or self._stations.get(key, [])
            if key and len(names) == 1:
                return rank, names[0]
        inside = self._inside(words(without_dates(bare)).split())
        return (3, inside.pop()) if len(inside) == 1 else None

    def _inside(self, parts: list[str]) -> set[str]:
        """The sources named amid words that only describe output, as in `Hourly Solar output`."""
        plain = [bool(_MEASURE.fullmatch(part) or _DESCRIBING.fullmatch(part)) for part in parts]
        firsts = [n for n in range(len(parts)) if all(plain[:n])]
        stops = [n for n in range(1, len(parts) + 1) if all(plain[n:])]
        runs = (" ".join(parts[first:stop]) for first in firsts for stop in stops if first < stop)
        return {name for run in runs for name in self._spelt.get(_spelling(run), [])}

    def why_not(self, station: str) -> str:
        if _spelling(station) and (units := self._stations.get(_spelling(station))):
            return f"{station} (a station of {len(units)} units, which each need a column)"
        close = nearest(station, self.all, 0.7)
        return f"{station} (the nearest is {close})" if close else station


def match(
    offers: Sequence[Offer], sources: Sources, kind: Kind, directions: Directions, file: str
) -> tuple[dict[str, Offer], list[str]]:
    """The series of each source that the report has, and its other stations. Raises InputError."""
    wish, told = directions.column, _as_told(offers, sources, kind, directions, file)
    if wish and not (wished := called(offers, wish)):
        text = f"No column is headed {shown(wish)}. Give --column and one of these:"
        raise choices(text, [_measure(offer, sources) for offer in offers], file)
    found: dict[str, list[tuple[int, Offer]]] = {}
    strangers = []
    told_stations = {_station(offer) for offer in told.values()} - {""}
    for offer in wished if wish else offers:
        if offer in told.values() or _station(offer) in told_stations:
            continue
        if hit := _source_of(offer, sources, wish or ""):
            found.setdefault(hit[1], []).append((hit[0], offer))
        elif (station := _station(offer)) and plausible([offer], kind):
            strangers.append(station)
    chosen = dict(told)
    for name, ranked in found.items():
        if name in told:
            continue
        own = [offer for _, offer in ranked]
        exact = [offer for rank, offer in ranked if rank == 0 and len(offer.label) == 1]
        own = exact or plausible(own, kind) or (own if wish else [])
        if own and not all_alike(own):
            text = f"{name} has {len(own)} columns that differ. Give --column and one of these:"
            measures = [_measure(offer, sources) for offer in own]
            titles = measures if len(set(measures)) == len(own) else [o.title for o in own]
            raise choices(text, titles, file)
        if own:
            chosen[name] = own[-1]
    strangers = list(dict.fromkeys(strangers))
    if not chosen:
        text = (
            "No column is headed by the name of a unit, contract or must-take source. The report "
            f"has {listed(map(sources.why_not, strangers), most=20) or 'no names'}; the workbook "
            f"has {listed(sources.all) or 'no sources'}. {HOW_TO_MATCH}"
        )
        raise refusal(text, file)
    return chosen, strangers


def _as_told(
    offers: Sequence[Offer], sources: Sources, kind: Kind, directions: Directions, file: str
) -> dict[str, Offer]:
    """The columns that the user has given to sources. Raises InputError."""
    told = {}
    for name, header in directions.sources.items():
        if not (source := sources.find(name)):
            text = f"The workbook has no source called {sources.why_not(name)}."
            raise refusal(text, file)
        own = called(offers, header)
        if directions.column:
            own = by_header(own, directions.column) or own
        told[source[1]] = the_one(own or offers, kind, header, file)
    return told


def _source_of(offer: Offer, sources: Sources, wish: str) -> tuple[int, str] | None:
    """By its headers together (Kota over Unit 1), by one of them, or else by the title."""
    label = offer.label
    texts = [" ".join(label[at : at + 2]) for at in range(len(label) - 1)]
    # The lowest header that names a source: Sipat under a group called Solar is not Solar.
    for at in reversed(range(len(label))):
        lower = [text for text in label[at + 1 :] if not (wish and words(wish) in words(text))]
        if not all(map(_is_measure, lower)) and not _is_group(offer, at):
            break
        texts.append(label[at])
    if not _station(offer):
        texts += [line for line in offer.pieces[0].frame.lines if line]
    return next(filter(None, map(sources.find, texts)), None)


def _is_group(offer: Offer, level: int) -> bool:
    """Whether what is under this header is a measure of any wording, since others have it too."""
    piece, lower = offer.pieces[0], list(offer.label[level + 1 :])
    labels = piece.frame.labels
    if len(offer.label) > len(labels[piece.column]):
        return level < len(offer.label) - len(labels[piece.column])
    return sum(label[level + 1 :] == lower for label in labels.values()) > 1


def _is_measure(text: str) -> bool:
    if _FORM_MARK.fullmatch(text):
        return True
    return _is_figure(text) or not _MEASURE.sub("", words(without_units(text))).strip()


def _is_figure(text: str) -> bool:
    """A capacity under a station's name. A small whole number is one of its units."""
    return is_value(text) and not (text.isdecimal() and len(text) < 3)


def _station(offer: Offer) -> str:
    for level, text in enumerate(offer.label):
        if not _is_measure(text):
            lowest = all(map(_is_measure, offer.label[level + 1 :])) or _is_group(offer, level)
            if lowest:
                name = _TRAILING_MEASURE.sub("", without_units(text))
                return "" if re.search(r"^(grand|sub)$|\btotal\b", words(name)) else name
    return ""


def _measure(offer: Offer, sources: Sources) -> str:
    station = _station(offer)
    rest = [t for t in offer.label if without_units(t) != station and not sources.find(t)]
    joined = (text.removeprefix(station).strip(" _:-") for text in offer.label if station in text)
    return " ".join(rest).removeprefix(station).strip(" _:-") or next(joined, "") or offer.title


def _spelling(name: str) -> tuple[str, ...]:
    """The same for SIPAT I, Sipat-1 and Sipat STPS Stage 1."""
    parts = re.findall(r"\d+|[^\d\s]+", words(name))
    kept = [_ROMAN.get(part, part.lstrip("0") or "0") for part in parts if part not in _FILLERS]
    return tuple(re.findall(r"\d+|\D+", re.sub(r"(?<!\d) | (?!\d)", "", " ".join(kept))))
