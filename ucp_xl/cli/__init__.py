"""The `ucp-xl` command. It imports nothing until it can catch Ctrl-C."""

import os
import sys


def main(argv: list[str] | None = None) -> int:
    """Run one command. Returns 0 for success, 2 for bad input and 1 otherwise."""
    # numpy reads this as it loads. Its threads would only slow that, and compete with the solver.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from ucp_xl.cli.commands import run

        return run(list(sys.argv[1:] if argv is None else argv))
    except KeyboardInterrupt:
        print("ucp-xl: Stopped by Ctrl-C.", file=sys.stderr)
        return 1
