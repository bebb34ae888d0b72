"""Runs tasks in solver processes, and stops them at the time limit or when asked to."""

import logging
import queue
import time
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from ucp_xl.case import Progress
from ucp_xl.case.schedule import Ending
from ucp_xl.solve.passes import Task
from ucp_xl.solve.workers import Ended, Worker, take_worker

Errand = tuple[Task, Callable[[Any], None]]
"""A task, and what is to hear its findings."""

_TICK_SECONDS = 0.1


@dataclass(frozen=True)
class Watch:
    progress: Callable[[Progress], None] | None
    cancelled: Callable[[], bool] | None
    isolate: bool
    cores: int


class Crew:
    def __init__(self, watch: Watch, time_limit: float) -> None:
        self._watch, self._time_limit, self._began = watch, time_limit, time.monotonic()
        self.stopped: Ending | None = None
        """Why nothing more is to be run."""
        self.crashed = False
        self.held_back = 0.0
        """Seconds of the limit that are needed afterwards."""
        self.figures: Callable[[float], Progress] = lambda seconds: Progress(seconds=seconds)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def detachment(self, most_seconds: float) -> "Crew":
        """A crew for a part of the work, which stops when this one would, or sooner."""
        seconds = min(most_seconds, self._time_limit - self.seconds)
        return Crew(replace(self._watch, progress=None, isolate=True), seconds)

    def run(self, errands: Iterable[Errand]) -> None:
        if not self._watch.isolate:
            for task, hear in errands:
                task(hear)
            return
        waiting, busy = deque(errands), list[Worker]()
        inbox: queue.SimpleQueue[tuple[Worker, Callable[[Any], None], Any]] = queue.SimpleQueue()

        def begin(task: Task, hear: Callable[[Any], None]) -> None:
            busy.append(worker := take_worker())
            worker.run(task, lambda message: inbox.put((worker, hear, message)))

        try:
            while (waiting or busy) and not self._must_stop():
                while waiting and len(busy) < max(1, self._watch.cores):
                    begin(*waiting.popleft())
                try:
                    worker, hear, message = inbox.get(timeout=_TICK_SECONDS)
                except queue.Empty:
                    continue
                if isinstance(message, Ended):
                    self._note_fault(message.fault)
                    worker.stop()
                    busy.remove(worker)
                else:
                    hear(message)
        finally:
            for worker in busy:
                worker.stop()
        while not inbox.empty():
            _, hear, message = inbox.get()
            if not isinstance(message, Ended):
                hear(message)

    def _note_fault(self, fault: str) -> None:
        if fault:
            logging.getLogger(__name__).info("A solver process failed: %s", fault)
            self.crashed = True

    def _must_stop(self) -> bool:
        if self._watch.progress:
            self._watch.progress(self.figures(self.seconds))
        if self._watch.cancelled and self._watch.cancelled():
            self.stopped = "cancelled"
        elif self.seconds + self.held_back >= self._time_limit:
            self.stopped = self.stopped or "time limit"
        return self.stopped is not None
