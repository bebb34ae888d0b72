"""What every desk job needs from its request."""

from ucp_xl.case import Progress
from ucp_xl.desk.horizon import Watch
from ucp_xl.inputs.reader import read_book
from ucp_xl.inputs.reading import Reading
from ucp_xl.jobs.job import Request


def reading_of(request: Request) -> Reading:
    return read_book(request.book, request.overrides)


def watch_of(request: Request, doing: str) -> Watch:
    def report(progress: Progress) -> None:
        request.progress(f"{doing}: {progress.seconds:.0f} s", progress.done)

    return Watch(report, request.cancelled)
