"""Work shared between two threads. The solver runs outside Python's lock, so both cores work."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")


def on_two_cores(jobs: Sequence[Callable[[], T]]) -> list[T]:
    """The even jobs in turn on one, and the odd jobs on the other."""
    if len(jobs) < 2:
        return [job() for job in jobs]
    with ThreadPoolExecutor(1) as other:
        odd = [other.submit(job) for job in jobs[1::2]]
        even = [job() for job in jobs[::2]]
    return [odd[n // 2].result() if n % 2 else even[n // 2] for n in range(len(jobs))]
