"""`ucp-xl doctor`: say what is wrong with the installation, and how to fix it."""

import argparse
from collections.abc import Iterable

from ucp_xl.addin.doctor import Finding, excel_is_installed, findings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--excel",
        action="store_true",
        help="also start Excel, press Solve on an example and call a worksheet function",
    )


def run(args: argparse.Namespace) -> int:
    healthy = _show(findings())
    if args.excel and excel_is_installed():
        from ucp_xl.addin.trial import trial_in_excel

        healthy &= _show(trial_in_excel())
    elif args.excel:
        healthy = _show([Finding("FAILED", "Nothing was tried in Excel: there is none here.")])
    return 0 if healthy else 1


def _show(found: Iterable[Finding]) -> bool:
    healthy = True
    for finding in found:
        print(finding, flush=True)
        healthy &= finding.verdict != "FAILED"
    return healthy
