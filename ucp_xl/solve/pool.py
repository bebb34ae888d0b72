"""Runs tasks in solver processes, and stops them at the time limit or when asked to."""

import math
import queue
import time
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from ucp_xl.case import Progress
from ucp_xl.case.schedule import Ending
from ucp_xl.solve.errors import SolverError
from ucp_xl.solve.tasks import Task
from ucp_xl.solve.workers import Ended, Worker, take_worker

Assignment = tuple[Task, Callable[[Any], None]]
"""A task, and the function that receives its findings."""

_TICK_SECONDS = 0.1


@dataclass(eq=False, kw_only=True)
class WorkerPool:
    solver: str = "cbc"
    time_limit: float = math.inf
    progress: Callable[[Progress], None] | None = None
    cancelled: Callable[[], bool] | None = None
    cores: int = 1
    isolate: bool = True
    """If not, tasks run in this process, and nothing can stop them."""
    figures: Callable[[float], Progress] = field(default=lambda seconds: Progress(seconds=seconds))
    began: float = field(default_factory=time.monotonic)
    reserved_seconds: float = 0.0
    """The part of the time limit that is needed afterwards."""
    stopped: Ending | None = None
    """Why nothing more is to be run."""
    crashed: bool = False

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began

    def run(self, assignments: Iterable[Assignment]) -> None:
        """Raises SolverError if the solver cannot start, and whatever a task raises."""
        if not self.isolate:
            for task, receive in assignments:
                task(receive)
            return
        waiting, busy = deque(assignments), list[Worker]()
        inbox: queue.SimpleQueue[tuple[Worker, Callable[[Any], None], Any]] = queue.SimpleQueue()

        def begin(task: Task, receive: Callable[[Any], None]) -> None:
            busy.append(worker := take_worker())
            worker.run(self.solver, task, lambda message: inbox.put((worker, receive, message)))

        try:
            while (waiting or busy) and not self._must_stop():
                while waiting and len(busy) < max(1, self.cores):
                    begin(*waiting.popleft())
                try:
                    worker, receive, message = inbox.get(timeout=_TICK_SECONDS)
                except queue.Empty:
                    continue
                if not isinstance(message, Ended):
                    receive(message)
                    continue
                if message.error:
                    raise message.error
                self.crashed |= message.crashed
                worker.stop()
                busy.remove(worker)
        finally:
            for worker in busy:
                worker.stop()
        while not inbox.empty():
            _, receive, message = inbox.get()
            if not isinstance(message, Ended):
                receive(message)
            elif message.error and not isinstance(message.error, SolverError):
                # One that we stopped may only look as if it could not start.
                raise message.error

    def _must_stop(self) -> bool:
        if self.progress:
            self.progress(self.figures(self.seconds))
        if self.cancelled and self.cancelled():
            self.stopped = "cancelled"
        elif self.seconds + self.reserved_seconds >= self.time_limit:
            self.stopped = self.stopped or "time limit"
        return self.stopped is not None
