"""The inside of a solver process."""

import contextlib
import gc
import os
import pickle
import sys
import threading
import traceback

from ucp_xl.solve.errors import SolverGaveUp
from ucp_xl.solve.workers import READY, Ended


def serve() -> None:
    """Runs one task. The process ends as soon as its parent does."""
    gc.disable()  # Loading leaves no garbage.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)

    def tell(message: object) -> None:
        pickle.dump(message, replies, pickle.HIGHEST_PROTOCOL)
        replies.flush()

    # Loaded before there is a task, and before a thread waits on the input: on Windows, that
    # wait would block the loading of a DLL. The parent reports what a failure here prints.
    import ucp_xl.solve.search
    import ucp_xl.solve.tasks
    from ucp_xl.solve.program import engine_named

    with contextlib.suppress(OSError):  # `engine_named` raises it again if the task needs CBC.
        import ucp_xl.solve.cbc  # noqa: F401

    gc.freeze()
    gc.enable()  # A model that is done with may hold much of CBC's memory.
    solver, task = pickle.load(sys.stdin.buffer)
    engine_named(solver)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    tell(READY)
    try:
        task(tell)
        tell(Ended())
    except (MemoryError, SolverGaveUp):
        tell(Ended(crashed=True))
    except Exception as error:
        tell(Ended(_sendable(error)))
    os._exit(0)


def _sendable(error: Exception) -> Exception:
    """A fault in our own code, for the parent to raise. Its traceback goes along as a note."""
    try:
        copy: Exception = pickle.loads(pickle.dumps(error))
    except Exception:
        copy = RuntimeError(repr(error))
    copy.add_note("In the solver's process: " + "".join(traceback.format_exception(error)))
    return copy


def _end_with_parent() -> None:
    os.read(0, 1)
    os._exit(0)
