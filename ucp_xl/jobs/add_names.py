"""The job that names the tables which had to be found."""

from ucp_xl.cells.addresses import address
from ucp_xl.cells.edits import SetRegion
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.job import Outcome, Request


def add_names(request: Request) -> Outcome:
    """Raises InputError: a table that cannot be read may have been found in the wrong place."""
    reading = read_book(request.book, areas=True)
    unnamed = reading.unnamed
    names = {region.name: address(region) for region in unnamed}
    lines = [f"{name} now names {cells}." for name, cells in names.items()]
    return Outcome(
        edits=[SetRegion(region) for region in unnamed],
        lines=lines or ["Every table already has its name."],
        warnings=reading.warnings,
        figures={"names": names},
    )
