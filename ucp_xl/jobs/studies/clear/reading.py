"""The Offers table as each unit's steps."""

from ucp_xl.case import Case, Unit
from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.inputs.declared.studies import OFFERS
from ucp_xl.inputs.reading import Reading
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.records import Record
from ucp_xl.jobs.studies.clear.clearing import Step
from ucp_xl.jobs.studies.shared.tables import sound_rows

_ROUNDING_MW = 1e-6


def read_offers(book: Book, reading: Reading, log: Findings) -> dict[str, list[Step]]:
    """Empty if there is no such table. Raises InputError."""
    case = reading.every_source
    units = {unit.name: unit for unit in case.units}
    names, rows_of = Names(units), dict[str, list[Record]]()
    for row in sound_rows(book, OFFERS, log):
        if name := names.find(row["name"]):
            rows_of.setdefault(name, []).append(row)
        else:
            text = f"'{row['name']}' is not a unit in Generators.{names.suggestion(row['name'])}"
            log.error(row.place("name"), text)
    complete = not log.problems
    offers = {
        name: _steps(units[name], rows, case, complete, log) for name, rows in rows_of.items()
    }
    log.raise_problems()
    return offers


def _steps(unit: Unit, rows: list[Record], case: Case, complete: bool, log: Findings) -> list[Step]:
    """Unless the table is `complete`, the unit's last step may be among the faulty rows."""
    steps: list[Step] = []
    for row in rows:
        mw, before = row["up_to"], steps[-1].up_to_mw if steps else 0.0
        if not before < mw <= unit.max_mw + _ROUNDING_MW:
            text = (
                f"Up to is {mw:g} MW; expected more than {before:g} MW, where the step begins, "
                f"and at most {unit.name}'s Max, {unit.max_mw:g} MW."
            )
            log.error(row.place("up_to"), text)
            complete = False
        else:
            steps.append(Step(min(mw, unit.max_mw), round(row["price"] * KWH_PER_MWH, 9)))
    ordered = [order.mw or 0.0 for order in case.orders if order.unit == unit.name]
    least = max([unit.min_mw, *ordered])
    if complete and steps[-1].up_to_mw < least - _ROUNDING_MW:
        why = "its Min" if least == unit.min_mw else "the output that Orders gives it"
        text = (
            f"{unit.name}'s last step ends at {steps[-1].up_to_mw:g} MW; expected at least "
            f"{why}, {least:g} MW."
        )
        log.error(rows[-1].place("up_to"), text)
    elif complete:
        steps[-1] = steps[-1]._replace(up_to_mw=max(steps[-1].up_to_mw, least))
    return steps
