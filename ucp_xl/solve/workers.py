"""Solver processes. CBC can crash, overrun and print, so it never runs in the user's process.

They are plain subprocesses, started afresh on every system. Unlike multiprocessing's, they do
not re-import the caller's script, and can be started from a daemon such as a Dask worker.
"""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import Any

# The child takes our import path, never the current folder, which may hold someone's workbook.
_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from ucp_xl.solve.child import serve; serve()"
)
_spare: list["Worker"] = []


class Ended:
    """A worker's last message. `fault` is empty if its task returned."""

    def __init__(self, fault: str = "") -> None:
        self.fault = fault


class Worker:
    def __init__(self) -> None:
        # Ctrl-C must reach only the parent, which decides what to keep.
        if sys.platform == "win32":
            flags, group = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP, None
        else:
            flags, group = 0, 0
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
            creationflags=flags,
            process_group=group,
        )
        self._owner = os.getpid()
        self._talk: threading.Thread | None = None
        package_root = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))  # noqa: PTH120
        self._send([*filter(None, sys.path), package_root])

    def run(self, task: Callable[..., None], hear: Callable[[Any], None]) -> None:
        """Calls `task(tell)` in the child. `hear` gets what it tells, on another thread."""

        def talk() -> None:
            assert self.process.stdout
            try:
                self._send(task)
                while not isinstance(message := pickle.load(self.process.stdout), Ended):
                    hear(message)
            except (OSError, EOFError, ValueError, pickle.UnpicklingError):
                message = Ended("The solver's process ended.")
            hear(message)

        self._talk = threading.Thread(target=talk, daemon=True)
        self._talk.start()

    def stop(self) -> None:
        if self._owner != os.getpid():
            return
        self.process.kill()
        if self._talk is None or sys.platform == "win32":
            # On Windows we kill only a launcher; the real child ends when its input closes.
            self._close(self.process.stdin)
        if self._talk:
            self._talk.join(5)
        self._close(self.process.stdin)
        self._close(self.process.stdout)
        self.process.wait()

    def _send(self, message: object) -> None:
        assert self.process.stdin
        with contextlib.suppress(BrokenPipeError):
            pickle.dump(message, self.process.stdin, pickle.HIGHEST_PROTOCOL)
            self.process.stdin.flush()

    @staticmethod
    def _close(pipe: Any) -> None:
        with contextlib.suppress(OSError):
            pipe.close()


def warm_up() -> None:
    """Starts a worker now, so that it has loaded the solver by the time there is a case."""
    if not _spare:
        _spare.append(Worker())


def take_worker() -> Worker:
    with contextlib.suppress(IndexError):
        worker = _spare.pop()
        if worker._owner == os.getpid() and worker.process.poll() is None:
            return worker
    return Worker()


@atexit.register
def _stop_spares() -> None:
    while _spare:
        _spare.pop().stop()
