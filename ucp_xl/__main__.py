"""`python -m ucp_xl` is the `ucp-xl` command."""

import sys

from ucp_xl.cli import main

if __name__ == "__main__":
    sys.exit(main())
