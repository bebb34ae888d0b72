"""Where solves run: on this computer's cores, or on a Dask cluster."""

import os
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib import import_module
from typing import Protocol

from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.extras import how_to_install

# A year's solve can take a gigabyte, so more than this has to be asked for.
_DEFAULT_MOST_WORKERS = 4
_CONNECT_SECONDS = 10


class Signal(Protocol):
    def set(self) -> object: ...
    def is_set(self) -> bool: ...


@dataclass(frozen=True)
class Workers:
    executor: Executor
    stop: Signal = field(default_factory=threading.Event)
    """Set to end the solves that are under way."""
    local: bool = True
    """Whether a solve can report its progress to this process."""
    began_empty: bool = False
    """A cluster with no workers takes solves, and holds them until one joins."""


@contextmanager
def local_workers(count: int | None = None) -> Iterator[Workers]:
    """Threads are enough: each solve has a process of its own."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with ThreadPoolExecutor(count or min(cores or 1, _DEFAULT_MOST_WORKERS)) as executor:
        yield Workers(executor)


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    try:
        distributed = import_module("distributed")
    except ImportError:
        text = f"A scheduler needs Dask, which is not installed. {how_to_install('dask')}"
        raise InputError([Problem(text)]) from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        text = f"No Dask scheduler answers at {address}: {error}"
        raise InputError([Problem(text)]) from error
    with client:
        # Not pure: Dask would hash every case, and hand back an earlier run's cancelled solve.
        executor = client.get_executor(pure=False)
        stop = distributed.Event(client=client)
        yield Workers(executor, stop, local=False, began_empty=not client.nthreads())
