"""`ucp-xl doctor`: say what is wrong with the installation, and how to fix it."""

import argparse
from collections.abc import Iterator

from ucp_xl.addin.doctor.findings import Finding, write_report
from ucp_xl.addin.doctor.installation import excel_is_installed, findings
from ucp_xl.cli.messages import say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--excel",
        action="store_true",
        help="also start Excel, and try Solve, Cancel and the worksheet functions on the examples",
    )


def run(args: argparse.Namespace) -> int:
    found = []
    for finding in _all_findings(args.excel):
        print(finding, flush=True)
        found.append(finding)
    try:
        say(f"This report is in {write_report(found)}. Send it with any question.")
    except OSError as error:
        say(f"This report could not be saved: {error}")
    return 1 if any(finding.verdict == "FAILED" for finding in found) else 0


def _all_findings(in_excel: bool) -> Iterator[Finding]:
    yield from findings()
    if in_excel and excel_is_installed():
        from ucp_xl.addin.doctor.trial import trial_in_excel

        yield from trial_in_excel()
    elif in_excel:
        yield Finding("FAILED", "Nothing was tried in Excel: there is none here.")
