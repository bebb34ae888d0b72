"""The numbers of one series, in the workbook's unit, with one for each period."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ucp_xl.case import Floats, Ints
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.limits import MAX_MW, MAX_PERIODS
from ucp_xl.cells.numbers import parse_quantity
from ucp_xl.cells.times import DAY, spelled
from ucp_xl.cells.units import conversion
from ucp_xl.cells.words import Unreadable, as_text, is_error, shown
from ucp_xl.inputs.series.order import closing_readings, firsts, off_step
from ucp_xl.inputs.series.titles import factor_to, units_in
from ucp_xl.jobs.downloads.pieces import Piece
from ucp_xl.jobs.downloads.report import Offer
from ucp_xl.results.wording import counted

Gaps = Literal["left", "filled", "no trade"]
"""What becomes of a period with no figure. Text counts as one only where they are filled."""
_MOST_SAID = 5
_NOTHING = ("NaN", "nan", "NULL", "null", "None")
"""What programs that export data write for no value."""


@dataclass(frozen=True, eq=False)
class Values:
    starts: Ints
    """Every period from the first to the last."""
    step: int
    numbers: Floats
    """NaN where the report has none."""


def own_unit(offer: Offer) -> str | None:
    """The unit in its header."""
    return next((unit for text in reversed(offer.label) for unit in units_in(text)[::-1]), None)


def read_values(offer: Offer, wanted: str, given: str | None, gaps: Gaps, log: Findings) -> Values:
    """`given` is the user's unit. Raises InputError."""
    for piece in offer.pieces:
        piece.log.raise_problems()
        said = {note.text for note in log.notes}
        log.notes |= {note: None for note in piece.log.notes if note.text not in said}
    numbers = np.concatenate([_numbers(offer, p, wanted, given, gaps, log) for p in offer.pieces])
    log.raise_problems()
    starts = np.concatenate([piece.starts for piece in offer.pieces])
    rows = [(piece, row) for piece in offer.pieces for row in piece.rows]
    step = offer.pieces[0].step

    def place(index: int) -> Place:
        piece, row = rows[index]
        return piece.frame.sheet.place(row, piece.column)

    kept = ~off_step(starts, step)
    for index in np.flatnonzero(~kept)[:_MOST_SAID].tolist():
        text = f"{spelled(starts[index])} is not at the start of a {step}-minute period"
        if np.count_nonzero(~kept) > max(_MOST_SAID, len(kept) // 20):
            raise InputError([place(index).problem(f"{text}; expected periods of one length.")])
        log.warn(place(index), f"{text}, and is skipped.")
    # A day's 25th row is its closing reading. The next day's own first row is preferred to it.
    follows = np.diff(starts) == step
    closing = (starts % DAY == 0) & np.append(False, follows) & ~np.append(follows, False)
    kept &= ~closing_readings(starts, step)
    first, last = int(starts[kept].min()), int(starts[kept].max())
    if (last - first) // step >= MAX_PERIODS:
        odd = int(np.argmax(np.abs(starts - np.median(starts))))
        piece, row = rows[odd]
        text = (
            f"The report runs from {spelled(first)} to {spelled(last)}, which is over "
            f"{MAX_PERIODS:,} periods. Correct this row's date, or import less at a time."
        )
        raise InputError([piece.frame.sheet.place(row, piece.frame.key.column).problem(text)])

    used = np.flatnonzero(kept & ~np.isnan(numbers))
    used = used[np.argsort(closing[used], kind="stable")]
    unique, winners = (used[rows] for rows in firsts(starts[used]))
    differ = np.flatnonzero(~np.isclose(numbers[used], numbers[winners], rtol=1e-9, atol=1e-9))
    for loser, winner in zip(used[differ].tolist(), winners[differ].tolist(), strict=True):
        text = (
            f"{offer.title} is given twice for {spelled(starts[loser])}: {numbers[loser]:.10g} "
            f"here and {numbers[winner]:.10g} at {place(winner).cell}"
        )
        if len(differ) > max(_MOST_SAID, len(unique) // 4):
            text += f". So are {len(differ) - 1:,} more. Keep one set of rows, or date each."
            raise InputError([place(loser).problem(text)])
        log.warn(place(loser), f"{text}, which is used.")
    grid = np.arange(first, last + 1, step)
    series = np.full(len(grid), np.nan)
    series[(starts[unique] - first) // step] = numbers[unique]
    return Values(grid, step, series)


def _numbers(
    offer: Offer, piece: Piece, wanted: str, given: str | None, gaps: Gaps, log: Findings
) -> Floats:
    sheet, faults, unknown = piece.frame.sheet, 0, []
    numbers, factors = np.full(len(piece.rows), np.nan), np.full(len(piece.rows), np.nan)
    for index, row in enumerate(piece.rows):
        cell = sheet.cell(row, piece.column)
        try:
            if is_error(cell):
                raise Unreadable
            if cell in _NOTHING or (quantity := parse_quantity(cell)) is None:
                unknown += [row] if any(map(str.isalpha, as_text(cell))) else []
                continue
            factor = factor_to(quantity.unit, wanted, piece.step) if quantity.unit else math.nan
            if factor is None or abs(quantity.value) > MAX_MW * 1000:
                raise Unreadable
            numbers[index], factors[index] = quantity.value, factor
        except Unreadable as why:
            faults += 1
            text = f"{offer.title} is {shown(cell)}; expected a number. {why}".strip()
            if faults <= _MOST_SAID and gaps == "filled":
                log.warn(sheet.place(row, piece.column), f"{text} It is taken as a gap.")
            elif faults <= _MOST_SAID:
                advice = "Correct it." if gaps == "no trade" else "Correct it, or use --fill-gaps."
                log.error(sheet.place(row, piece.column), f"{text} {advice}")
    if unknown and gaps == "no trade" and wanted == "MW":
        text = (
            f"{offer.title} is {shown(sheet.cell(unknown[0], piece.column))} here, and has no "
            f"figure in {counted(len(unknown), 'such cell')}. That is taken as no trade. If power "
            "did clear, type its MW and import again."
        )
        log.warn(sheet.place(unknown[0], piece.column), text)
    plain = np.isnan(factors) & ~np.isnan(numbers)
    if plain.any():
        factors[plain] = _factor(offer, piece, wanted, given, numbers[plain], log)
    return piece.times.period_means(numbers * factors) if piece.times else numbers


def _factor(
    offer: Offer, piece: Piece, wanted: str, given: str | None, numbers: Floats, log: Findings
) -> float:
    headed = own_unit(offer)
    if given and headed and conversion(given, headed) != 1:
        log.warn(piece.place, f"The header says {headed}, but it is read in {given}, as you gave.")
    unit = given or headed
    for stated in piece.frame.stated_units(offer.title) if unit is None else ():
        units = [u for u in stated if factor_to(u, wanted, piece.step)]
        # A title may give the day's energy too, so a unit of power is the likelier.
        if unit := next((u for u in units if conversion(u, wanted)), units[0] if units else None):
            break
    if unit is None and wanted.startswith("Rs"):
        # The exchanges' highest cap is Rs 20/kWh, or 2,000 paise.
        top = float(np.abs(numbers).max())
        if 30 < top <= 2000:
            text = (
                f"{offer.title} has no unit, and could be in Rs/MWh or paise/kWh. "
                "Give --unit, or type the unit in its header."
            )
            raise InputError([piece.place.problem(text)])
        unit = "Rs/MWh" if top > 30 else "Rs/kWh"
        log.warn(
            piece.frame.sheet.where,
            f"{offer.title} has no unit, and by its size is read in {unit}.",
        )
    factor = factor_to(unit or wanted, wanted, piece.step)
    if factor is None:
        raise InputError([piece.place.problem(f"{offer.title} is in {unit}; expected {wanted}.")])
    if factor != 1 or not conversion(unit or wanted, wanted):
        text = f"The values are converted from {unit} to {wanted}."
        if wanted == "MW" and not (given or headed):
            why = f"{offer.title} has no unit of its own, and the text around it says {unit}."
            log.warn(piece.place, f"{why} {text}")
        else:
            log.note("", text)
    return factor
