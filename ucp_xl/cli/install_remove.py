"""`ucp-xl uninstall`: remove the add-in. Workbooks are left as they are."""

import argparse

from ucp_xl.addin.installing import uninstall
from ucp_xl.cli.messages import say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(args: argparse.Namespace) -> int:
    say("\n".join(f"Removed {path}" for path in uninstall()) or "The add-in was not installed.")
    return 0
