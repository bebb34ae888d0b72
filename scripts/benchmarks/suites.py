"""What is measured. Each suite prints a line for each run, then its medians and worst cases."""

from datetime import date, timedelta
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.adequacy import adequacy
from benchmarks.cases import SOURCE, write_kazarlis, write_wide_case
from benchmarks.grids import write_grid
from benchmarks.measure import measure, ucp_xl
from benchmarks.slow import slow

HERE = Path(__file__).parent
FIRST_DAY = date(2015, 4, 1)
SPANS = {"day": (1, 60), "96 blocks": (1, 15), "week": (7, 60)}


def spread(count):
    """Dates at even steps through the year, in scenarios A and B by turns."""
    step = 360 // count
    return [(FIRST_DAY + timedelta(step * n + step // 2), "AB"[n % 2]) for n in range(count)]


def span_flags(start, scenario, days=1, period=60):
    return ["--start", start, "--days", days, "--period", period, "--scenario", scenario]


def solve(args, book, *flags):
    book = book if isinstance(book, Path) else SOURCE.parent / f"{book}.xlsx"
    return measure(ucp_xl("solve", book, "--out", args.scratch / "out.xlsx", "--json", *flags))


def peer(args, script, *flags, limit=None):
    limit = limit or args.peer_limit
    return measure([args.peer_python, HERE / script, *flags, "--time-limit", limit])


def pypsa(args, *flags, limit=None):
    return peer(args, "pypsa_peer.py", *flags, "--out", args.scratch / "pypsa.xlsx", limit=limit)


def summarise(label, runs):
    seconds = [run.seconds for run in runs]
    print(
        f"{label}: median {median(seconds):.2f} s, worst {max(seconds):.2f} s, "
        f"{max(run.megabytes for run in runs):.0f} MB, "
        f"largest gap {max(run.gap_percent for run in runs):.3f}%"
    )


def peers(args):
    """Rajasthan to 0.25% in each season: ucp-xl, then PyPSA with HiGHS."""
    medians = []
    for label, span in SPANS.items():
        ours, theirs = [], []
        for start, scenario in spread(6):
            flags = [*span_flags(start, scenario, *span), "--gap", 0.25]
            ours.append(solve(args, "rajasthan", *flags))
            if not args.alone:
                theirs.append(pypsa(args, *flags))
            print(f"{label:10} {start} {scenario} {ours[-1]} |", *theirs[-1:])
        summarise(f"{label}, ucp-xl", ours)
        if theirs:
            summarise(f"{label}, PyPSA", theirs)
            ratios = [b.seconds / a.seconds for a, b in zip(ours, theirs, strict=True)]
            medians.append(median(ratios))
            print(f"{label}: times faster, median {medians[-1]:.1f}, worst {min(ratios):.1f}")
    if medians:
        print(f"Geometric mean of the medians: {geometric_mean(medians):.1f}")


def seasons(args):
    """More dates: a day at the default gap, the others at 0.25%. PyPSA gets our slowest two."""
    for label, span in SPANS.items():
        count, gap = (90, 0.1) if label == "day" else (30, 0.25)
        flags = {when: [*span_flags(*when, *span), "--gap", gap] for when in spread(count)}
        runs = {when: solve(args, "rajasthan", *flags[when]) for when in flags}
        summarise(f"{label}, {count} dates", runs.values())
        for when in sorted(runs, key=lambda when: -runs[when].seconds)[:2]:
            theirs = "" if args.alone else pypsa(args, *flags[when])
            print(f"{label:10}", *when, f"{runs[when]} | {theirs}")


def west(args):
    """Three states and their lines to 0.25%. PyPSA's solver is stopped at 5 times our time."""
    for label, span in SPANS.items():
        for start in (date(2024, 5, 13), date(2024, 10, 15)):
            flags = [*span_flags(start, "A", *span), "--gap", 0.25]
            ours, compared = solve(args, "west", *flags), ""
            if not args.alone:
                theirs = pypsa(args, *flags, "--example", "west", limit=max(5 * ours.seconds, 30))
                stopped = theirs.gap_percent is None or theirs.gap_percent > 0.25
                ratio = f"{'more than ' * stopped}{theirs.seconds / ours.seconds:.1f}"
                compared = f"{theirs} | {ratio} times faster"
            print(f"{label:10} {start} {ours} | {compared}")


def limits(args):
    """Searches that cannot finish: a gap of 0, and a short time limit."""
    for days, limit in ((7, 2), (31, 5), (366, 10)):
        flags = [*span_flags(FIRST_DAY, "A", days), "--gap", 0, "--time-limit", limit]
        print(f"{days:3} days, limit {limit:2} s {solve(args, 'rajasthan', *flags)}")


def long(args):
    """Three months and the year, to 0.5%."""
    months = [(date(2015, month, 1), "A", 31) for month in (5, 8, 12)]
    for start, scenario, days in [*months, (FIRST_DAY, "A", 366), (FIRST_DAY, "B", 366)]:
        run = solve(args, "rajasthan", *span_flags(start, scenario, days), "--gap", 0.5)
        print(f"{days:3} days from {start} {scenario} {run}  {run.seconds / days:.2f} s a day")


def study(args):
    """The year's whole study, in both scenarios."""
    book, out = SOURCE.parent / "rajasthan.xlsx", args.scratch / "study.xlsx"
    print(measure(ucp_xl("study", book, "--out", out, "--fresh")))


def desk(args):
    """The day-ahead example, with its market and battery, to 0.25%."""
    summarise("day-ahead", [solve(args, "day-ahead", "--gap", 0.25) for _ in range(3)])


def library(args):
    """Kazarlis at 100 units and the pglib-uc files: ucp-xl, then Egret with HiGHS."""
    write_kazarlis(kazarlis := args.scratch / "kazarlis_100.json", copies=10)
    for case in [kazarlis, *(sorted(args.pglib.glob("*.json")) if args.pglib else [])]:
        book, gap = args.scratch / f"{case.stem}.xlsx", 1.0 if "rts" in case.name else 0.5
        imported = measure(ucp_xl("import", case, "--out", book))
        ours = solve(args, book, "--gap", gap, "--time-limit", args.peer_limit)
        theirs = "" if args.alone else peer(args, "egret_peer.py", case, "--gap", gap)
        print(f"{case.stem:26} import {imported.seconds:.1f} s, solve {ours} | {theirs}")


def grid(args):
    """A day on seeded grids under the flow law: to 1%, and as near to 0.25% as 30 s allows."""
    for buses, lines, seeds in ((118, 186, 5), (300, 500, 1)):
        runs = {(1, 300): [], (0.25, 30): []}
        for seed in range(seeds):
            write_grid(folder := args.scratch / f"grid-{buses}-{seed}", buses, lines, seed)
            measure(ucp_xl("import", folder, "--out", book := folder.with_suffix(".xlsx")))
            for (gap, limit), own in runs.items():
                own.append(solve(args, book, "--gap", gap, "--time-limit", limit))
                print(f"{buses} buses, seed {seed}, to {gap}% {own[-1]}")
        for (gap, _), own in runs.items():
            summarise(f"{buses} buses and {lines} lines, to {gap}%", own)


def files(args):
    """Reading (`check`) and writing (`solve` in merit order) at one and ten times the size."""
    for days in (36, 360):
        write_wide_case(folder := args.scratch / f"wide-{days}", days)
        measure(ucp_xl("import", folder, "--out", book := folder.with_suffix(".xlsx")))
        print(f"{days:3} days, read  {measure(ucp_xl('check', book))}")
        print(f"{days:3} days, write {solve(args, book, '--method', 'merit')}")


SUITES = {
    s.__name__: s
    for s in (peers, seasons, west, limits, long, study, desk, library, grid, files, adequacy, slow)
}
