"""One line of the report, and the report's file."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ucp_xl.addin.places import own_folder
from ucp_xl.hosts.live.retry import explain


@dataclass(frozen=True)
class Finding:
    verdict: Literal["ok", "note", "FAILED"]
    text: str
    fix: str = ""

    def __str__(self) -> str:
        lines = f"{self.text}\n{self.fix}".splitlines()
        return f"{self.verdict:<8}" + f"\n{'':<8}".join(lines)


def check(passed: object, good: str, bad: str, fix: str) -> Finding:
    return Finding("ok", good) if passed else Finding("FAILED", bad, fix)


def attempt(what: str, fix: str, test: Callable[[], Finding]) -> Finding:
    try:
        return test()
    except Exception as error:
        cause = explain(error) or f"{type(error).__name__}: {error}"
        return Finding("FAILED", f"{what}: {cause}", fix)


def write_report(findings: Iterable[Finding]) -> Path:
    """Doctor opens only the shipped examples, so no figure of the user's can be in it."""
    heading = f"ucp-xl doctor, {time.strftime('%d %b %Y %H:%M')}. It holds no workbook data."
    text = "\n".join([heading, "", *map(str, findings), ""])
    path = own_folder() / "doctor-report.txt"
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8-sig", errors="replace")
    return path
