"""The cases on which the search is slowest. `--python` runs them on another checkout."""

import math
from datetime import date, timedelta

from benchmarks.cases import SOURCE
from benchmarks.measure import measure, ucp_xl

LARGE_FLEET_LIMIT, EARLY_LIMIT = 300, 12


def slow(args):
    """Hard days of 96 blocks, the FERC cases of --pglib, the workbooks in --books, and the year."""

    def solve(label, book, *flags):
        out = args.scratch / "out.xlsx"
        run = measure(ucp_xl("solve", book, "--out", out, "--json", *flags, python=args.python))
        print(f"{label:36} {run}")
        return run

    def blocks(start, scenario, *flags):
        span = ["--start", start, "--scenario", scenario, "--period", 15]
        return solve(f"96 blocks, {start} {scenario}", rajasthan, *span, *flags)

    rajasthan = args.rajasthan or SOURCE.parent / "rajasthan.xlsx"
    blocks(date(2015, 8, 11), "B", "--gap", 0.25)
    days = [date(2015, 4, 1) + timedelta(day) for day in range(0, 366, args.every)]
    runs = [blocks(day, scenario) for day in days for scenario in "AB"]
    tenth = sorted(run.seconds for run in runs)[-math.ceil(len(runs) / 10) :]
    open_gaps = sum(run.gap_percent is None or run.gap_percent > 0.1 for run in runs)
    print(
        f"96 blocks, {len(runs)} days: the slowest tenth {sum(tenth):.1f} s together, "
        f"worst {tenth[-1]:.1f} s, {open_gaps} not proven"
    )

    for case in sorted(args.pglib.glob("ferc*.json")) if args.pglib else []:
        book = args.scratch / f"{case.stem}.xlsx"
        measure(ucp_xl("import", case, "--out", book, python=args.python))
        for limit in (LARGE_FLEET_LIMIT, EARLY_LIMIT):
            solve(f"{case.stem}, limit {limit} s", book, "--gap", 0.1, "--time-limit", limit)
    for book in args.books:
        solve(book.stem, book, "--gap", 0.5, "--time-limit", 60)
    solve("the year", rajasthan, "--start", days[0], "--days", 366, "--gap", 0.5)
