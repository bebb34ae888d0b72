"""The deviation account of a span, block by block."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ucp_xl.case import Bools, Floats, Timeline
from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.inputs.declared.deviation import METERING
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.jobs.desk.blocks import BLOCK_MINUTES
from ucp_xl.jobs.desk.deviation.bands import Bands
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.wording import counted, listed, megawatts, moment, number, rupees

ILLUSTRATIVE = (
    "The charge is from illustrative rates, not checked against the regulations. Type the rates "
    "in force in DeviationBands, which Add table brings."
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Metering:
    """Over the span, in periods that may be shorter than the schedule's. NaN is a blank."""

    timeline: Timeline
    drawal_mw: Floats
    frequency: Floats
    normal_rate: Floats
    """Rs/kWh."""

    def mean_drawal_mw(self, periods: int) -> Floats:
        """In each of the schedule's periods."""
        return np.asarray(self.drawal_mw.reshape(periods, -1).mean(axis=1))


@dataclass(frozen=True, eq=False, kw_only=True)
class Deviation:
    metering: Metering
    schedule_mw: Floats
    charge: Floats
    """Rs payable in each block; NaN where it cannot be estimated."""
    illustrative: bool
    """The rates are still those that come with the table."""
    warnings: list[str]

    @property
    def mw(self) -> Floats:
        """Positive for overdrawal."""
        return np.round(self.metering.drawal_mw - self.schedule_mw, 6)

    @property
    def metered(self) -> Bools:
        return np.isfinite(self.metering.drawal_mw)

    def figures(self, blocks: slice = slice(None)) -> dict[str, Any]:
        mw, charge, hours = self.mw[blocks], self.charge[blocks], self.metering.timeline.hours
        return {
            "overdrawal_mwh": float(mw[mw > 0].sum() * hours),
            "underdrawal_mwh": float(abs(mw[mw < 0].sum()) * hours),
            "deviation_charge": None if np.isnan(charge).all() else float(np.nansum(charge)),
            "unpriced_blocks": int((self.metered[blocks] & np.isnan(charge)).sum()),
        }

    def sentences(self) -> list[str]:
        figures, worst = self.figures(), int(np.nanargmax(self.mw))
        said = [
            f"Overdrawal was {number(round(figures['overdrawal_mwh'], 1))} MWh, and underdrawal "
            f"{number(round(figures['underdrawal_mwh'], 1))} MWh."
        ]
        if self.mw[worst] > TOLERANCE_MW:
            when = moment(self.metering.timeline.time(worst))
            said.append(f"The largest overdrawal was {megawatts(self.mw[worst])}, at {when}.")
        if (charge := figures["deviation_charge"]) is not None:
            said.append(charge_sentence(charge))
        return said


def charge_sentence(charge: float) -> str:
    side = "payable" if charge >= 0 else "receivable"
    return f"The estimated deviation charge is {rupees(abs(charge))}, {side}."


def read_metering(book: Book, span: Timeline, log: Findings) -> Metering | None:
    """None if no drawal is metered in the span. Raises InputError."""
    series = TableReader(book, log).series(METERING)
    log.raise_problems()
    if series is None:
        return None
    if not series.dated:
        log.error(series.place(0, None), "Metering has no dates; expected a date with each time.")
        log.raise_problems()
    # Each block is charged alone, so an hourly schedule must not average its four readings.
    minutes = max(series.step, BLOCK_MINUTES)
    blocks = span
    if span.minutes % minutes == 0:
        blocks = replace(span, minutes=minutes, periods=span.periods * span.minutes // minutes)
    rows = series.rows_under(blocks)
    drawal, frequency, rate = (series.over(rows, field.key) for field in METERING.fields[1:])
    if np.isnan(drawal).all():
        text = "Metering has no Drawal for this span, so there is no deviation to show."
        log.warn(series.place(0, None), text)
        return None
    return Metering(timeline=blocks, drawal_mw=drawal, frequency=frequency, normal_rate=rate)


def deviation_of(book: Book, metering: Metering, schedule_mw: Floats) -> Deviation:
    """`schedule_mw` has one value for each of the schedule's periods. Raises InputError."""
    log = Findings()
    timeline, bands = metering.timeline, Bands(book, log)
    schedule = np.repeat(schedule_mw, timeline.periods // len(schedule_mw))
    mw, charge = metering.drawal_mw - schedule, np.full(timeline.periods, np.nan)
    priced = np.isfinite(mw + metering.frequency + metering.normal_rate)
    for block in np.flatnonzero(priced):
        charged = bands.charged_mw(mw[block], schedule[block], metering.frequency[block])
        charge[block] = charged * timeline.hours * metering.normal_rate[block] * KWH_PER_MWH + 0.0

    def warn(blocks: Bools, lacking: str, so: str) -> None:
        if blocks.any():
            first = moment(timeline.time(int(blocks.argmax())))
            count = counted(int(blocks.sum()), "block")
            log.warn("", f"Metering has no {lacking} for {count}, first at {first}. {so}")

    if np.nansum(abs(metering.drawal_mw + schedule)) < np.nansum(abs(mw)) / 4:
        text = (
            "The Drawal in Metering seems to have the wrong sign: it is near the schedule only if "
            "reversed. An import is positive, and an export negative."
        )
        log.warn("", text)
    warn(np.isnan(mw), "Drawal", "The deviation leaves them out.")
    unpriced = np.isfinite(mw) & ~priced
    needed = {"Frequency": metering.frequency, "Normal rate": metering.normal_rate}
    lacking = [name for name, values in needed.items() if np.isnan(values[unpriced]).any()]
    warn(unpriced, listed(lacking).replace(" and ", " or "), "The charge leaves them out.")
    if bands.illustrative and priced.any():
        log.warn("", ILLUSTRATIVE)
    return Deviation(
        metering=metering,
        schedule_mw=schedule,
        charge=charge,
        illustrative=bands.illustrative,
        warnings=log.warnings,
    )
