"""Times ucp-xl beside PyPSA and Egret, as whole commands. Needs `pip install ".[bench]"`.

    python scripts/benchmark.py peers seasons limits long study desk files
    python scripts/benchmark.py library --pglib FOLDER
    python scripts/benchmark.py slow --pglib FOLDER

Run it on an idle machine. docs/reference/performance.md has the current figures.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from benchmarks.suites import SUITES

parser = argparse.ArgumentParser(
    description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
)
parser.add_argument("suites", nargs="+", choices=SUITES)
parser.add_argument("--pglib", type=Path, help="a folder of pglib-uc JSON files")
parser.add_argument("--peer-python", default=sys.executable, help="the Python that has the peers")
parser.add_argument("--peer-limit", type=float, default=120, help="their time limit in seconds")
parser.add_argument("--alone", action="store_true", help="do not run the peers")
parser.add_argument("--python", default=sys.executable, help="slow: another checkout's Python")
parser.add_argument("--rajasthan", type=Path, help="slow: that checkout's rajasthan.xlsx")
parser.add_argument("--every", type=int, default=6, help="slow: the days between dates")
parser.add_argument("--books", type=Path, nargs="*", default=[], help="slow: more workbooks")
args = parser.parse_args()
sys.stdout.reconfigure(line_buffering=True)
with tempfile.TemporaryDirectory() as scratch:
    args.scratch = Path(scratch)
    for name in args.suites:
        print(f"\n{name}: {SUITES[name].__doc__}")
        SUITES[name](args)
