"""The `ucp-xl` command. It imports nothing until it can catch Ctrl-C."""

import atexit
import gc
import os
import sys


def main(argv: list[str] | None = None) -> int:
    """Run one command. Returns 0 for success, 2 for bad input and 1 otherwise."""
    # numpy reads this as it loads. Its threads would only slow that, and compete with the solver.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Loading and reading make many objects and little garbage. To search them for cycles at
    # Python's usual rate would take a tenth of a day's solve.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)  # Every file is closed by then, so a last collection is waste.
    try:
        from ucp_xl.cli.commands import run

        return run(list(sys.argv[1:] if argv is None else argv))
    except KeyboardInterrupt:
        print("ucp-xl: Stopped by Ctrl-C.", file=sys.stderr)
        return 1
