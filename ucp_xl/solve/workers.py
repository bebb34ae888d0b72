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
import tempfile
import threading
from collections.abc import Callable
from typing import Any, NamedTuple

from ucp_xl.solve.errors import cannot_start

# The child takes our import path, never the current folder, which may hold someone's workbook.
_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from ucp_xl.solve.child import serve; serve()"
)
# These decide which Python and which packages a process finds, so the child needs ours.
_FLAGS = {"isolated": "-I", "ignore_environment": "-E", "no_user_site": "-s", "no_site": "-S"}
_KILLED = (-9, -15, 15)
"""Exit codes of a process that was ended from outside."""
_spare: list["Worker"] = []

READY = "ready"
"""A worker's first message, once it has loaded the solver."""


class Ended(NamedTuple):
    """A worker's last message."""

    error: Exception | None = None
    crashed: bool = False


class Worker:
    def __init__(self) -> None:
        # Ctrl-C must reach only the parent, which decides what to keep.
        if sys.platform == "win32":
            flags, group = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP, None
        else:
            flags, group = 0, 0
        options = [option for name, option in _FLAGS.items() if getattr(sys.flags, name)]
        self._stderr = tempfile.TemporaryFile()  # noqa: SIM115
        self.process = subprocess.Popen(
            [sys.executable, *options, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._stderr,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
            creationflags=flags,
            process_group=group,
        )
        self._owner = os.getpid()
        self._talk: threading.Thread | None = None
        package_root = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))  # noqa: PTH120
        self._send([*filter(None, sys.path), package_root])

    def run(self, solver: str, task: Callable[..., None], receive: Callable[[Any], None]) -> None:
        """Calls `task(tell)` in the child. `receive` gets what it tells, on another thread."""

        def talk() -> None:
            assert self.process.stdout
            ready = False
            try:
                self._send((solver, task))
                while not isinstance(message := pickle.load(self.process.stdout), Ended):
                    if ready:
                        receive(message)
                    ready = True
            except (OSError, EOFError, ValueError, pickle.UnpicklingError):
                message = Ended(crashed=True) if ready else self._never_ready()
            receive(message)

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
        self._close(self._stderr)
        self.process.wait()

    def _never_ready(self) -> Ended:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(2)
        if (code := self.process.returncode) in _KILLED or self._stderr.closed:
            return Ended(crashed=True)
        self._stderr.seek(0)
        printed = self._stderr.read().decode(errors="replace")
        causes = [line.strip() for line in printed.splitlines() if "Error" in line]
        cause = causes[-1] if causes else f"its process ended with exit code {code}"
        return Ended(cannot_start(cause, printed))

    def _send(self, message: object) -> None:
        assert self.process.stdin
        with contextlib.suppress(OSError):  # It has ended, and reading will find out why.
            pickle.dump(message, self.process.stdin, pickle.HIGHEST_PROTOCOL)
            self.process.stdin.flush()

    @staticmethod
    def _close(pipe: Any) -> None:
        with contextlib.suppress(OSError):
            pipe.close()


def warm_up() -> None:
    """Starts a worker now, so that it has loaded the solver by the time there is a case."""
    if not _spare:
        with contextlib.suppress(OSError):  # `take_worker` tries again, and reports it.
            _spare.append(Worker())


def take_worker() -> Worker:
    with contextlib.suppress(IndexError):
        worker = _spare.pop()
        if worker._owner == os.getpid() and worker.process.poll() is None:
            return worker
    try:
        return Worker()
    except OSError as error:
        raise cannot_start(str(error), sys.executable) from error


@atexit.register
def _stop_spares() -> None:
    while _spare:
        _spare.pop().stop()
