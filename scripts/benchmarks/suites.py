"""What is measured. Each suite prints a line for each run, then its medians and worst cases."""

from datetime import date, timedelta
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.cases import SOURCE, write_kazarlis, write_wide_case
from benchmarks.measure import measure, ucp_xl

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


def peer(args, script, *flags):
    return measure([args.peer_python, HERE / script, *flags, "--time-limit", args.peer_limit])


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
                theirs.append(peer(args, "pypsa_peer.py", *flags, "--out", args.scratch / "p.xlsx"))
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
    """ucp-xl alone on more dates: a day at the default gap, 96 blocks and a week at 0.25%."""
    for label, span in SPANS.items():
        count, gap = (60, []) if label == "day" else (20, ["--gap", 0.25])
        runs = [solve(args, "rajasthan", *span_flags(*when, *span), *gap) for when in spread(count)]
        summarise(f"{label}, {count} dates", runs)


def long(args):
    """Three months and the year, to 0.5%."""
    months = [(date(2015, month, 1), "A", 31) for month in (5, 8, 12)]
    for start, scenario, days in [*months, (FIRST_DAY, "A", 366), (FIRST_DAY, "B", 366)]:
        run = solve(args, "rajasthan", *span_flags(start, scenario, days), "--gap", 0.5)
        print(f"{days:3} days from {start} {scenario} {run}  {run.seconds / days:.2f} s a day")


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


def files(args):
    """Reading (`check`) and writing (`solve` in merit order) at one and ten times the size."""
    for days in (36, 360):
        write_wide_case(folder := args.scratch / f"wide-{days}", days)
        measure(ucp_xl("import", folder, "--out", book := folder.with_suffix(".xlsx")))
        print(f"{days:3} days, read  {measure(ucp_xl('check', book))}")
        print(f"{days:3} days, write {solve(args, book, '--method', 'merit')}")


SUITES = {suite.__name__: suite for suite in (peers, seasons, long, desk, library, files)}
