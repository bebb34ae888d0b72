"""`ucp-xl install`, `uninstall` and `doctor`. None of them changes a workbook."""

import argparse
from collections.abc import Iterator
from pathlib import Path

from ucp_xl.addin.doctor.findings import Finding, write_report
from ucp_xl.addin.doctor.installation import excel_is_installed, findings
from ucp_xl.addin.installing import build_into, install, uninstall
from ucp_xl.cli.messages import say


def install_command(parser: argparse.ArgumentParser) -> None:
    purpose = "build the add-in and a macro workbook in FOLDER instead, on any system"
    parser.add_argument("--to", type=Path, metavar="FOLDER", help=purpose)
    parser.set_defaults(run=_install)


def uninstall_command(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=_uninstall)


def doctor_command(parser: argparse.ArgumentParser) -> None:
    purpose = "also start Excel, and try Solve, Cancel and the worksheet functions on the examples"
    parser.add_argument("--excel", action="store_true", help=purpose)
    parser.set_defaults(run=_doctor)


def _install(args: argparse.Namespace) -> int:
    for path in install() if args.to is None else build_into(args.to):
        say(f"Wrote {path}")
    if args.to is None:
        say("Start Excel again, and look for the Unit commitment tab.")
    else:
        say("Open the .xlsm for buttons on a sheet, or the .xlam for the Unit commitment tab.")
    return 0


def _uninstall(args: argparse.Namespace) -> int:
    say("\n".join(f"Removed {path}" for path in uninstall()) or "The add-in was not installed.")
    return 0


def _doctor(args: argparse.Namespace) -> int:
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
