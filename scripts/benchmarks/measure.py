"""One whole command, timed from its start to its exit."""

import contextlib
import json
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass

import psutil


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    """The peak resident memory of the command and its children together."""
    objective: float | None
    gap_percent: float | None

    def __str__(self):
        objective = "-" if self.objective is None else f"{self.objective:,.0f}"
        gap = "-" if self.gap_percent is None else f"{self.gap_percent:.3f}%"
        return f"{self.seconds:7.2f} s {self.megabytes:6.0f} MB {objective:>16} {gap:>7}"


def ucp_xl(*words, python=sys.executable):
    # -P, or another checkout's Python would find this checkout's package in the current folder.
    return [python, "-P", "-m", "ucp_xl", *words]


def measure(command):
    """The command's output ends with a JSON object."""
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        began, ended, peak = time.perf_counter(), threading.Event(), [0]
        process = subprocess.Popen(list(map(str, command)), stdout=out, stderr=errors)
        sampler = threading.Thread(target=_sample, args=(process.pid, ended, peak))
        sampler.start()
        status = process.wait()
        seconds = time.perf_counter() - began
        ended.set()
        sampler.join()
        out.seek(0)
        errors.seek(0)
        if status:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{errors.read()[-2000:]}")
        text = "\n" + out.read()
    report = json.loads(text[text.rindex("\n{") :]) if "\n{" in text else {}
    return Run(seconds, peak[0] / 1e6, report.get("objective"), report.get("gap_percent"))


def _sample(pid, ended, peak):
    while not ended.wait(0.1):
        with contextlib.suppress(psutil.Error):
            family = [root := psutil.Process(pid), *root.children(recursive=True)]
            peak[0] = max(peak[0], sum(member.memory_info().rss for member in family))
