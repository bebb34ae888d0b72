"""The inside of a solver process."""

import contextlib
import os
import pickle
import sys
import threading
import traceback

from ucp_xl.solve.workers import Ended


def serve() -> None:
    """Runs one task. The process ends as soon as its parent does."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)

    def tell(message: object) -> None:
        pickle.dump(message, replies, pickle.HIGHEST_PROTOCOL)
        replies.flush()

    try:
        # Loaded before there is a task, and before a thread waits on the input: on Windows,
        # that wait would block the loading of a DLL.
        import ucp_xl.solve.cbc
        import ucp_xl.solve.passes  # noqa: F401

        task = pickle.load(sys.stdin.buffer)
        task.load()
        threading.Thread(target=_end_with_parent, daemon=True).start()
        task(tell)
        tell(Ended())
    except Exception:
        with contextlib.suppress(OSError):
            tell(Ended(traceback.format_exc()))
    os._exit(0)


def _end_with_parent() -> None:
    os.read(0, 1)
    os._exit(0)
