"""Flags that take the place of a workbook's settings for one run."""

import argparse

# Key: (placeholder, help). The reader checks the values, as it does the settings' own.
SETTING_FLAGS = {
    "start": ("DATE", 'the first day or period: 2015-07-01, 01-07-2015 or "2015-07-01 06:00"'),
    "days": ("N", "how many days to solve; 0.25 is six hours"),
    "look_ahead": ("H", "also plan for this many hours after the span, without reporting them"),
    "period": ("MIN", "the length of a period in minutes, such as 15 or 60"),
    "scenario": ("A|B", "A takes all must-take energy; B takes its Utilisation (%%)"),
    "method": ("optimal|merit", "least cost, or merit order"),
    "gap": ("PERCENT", "stop once the cost is proven this close to the least; 0 is exact"),
    "time_limit": ("S", "stop searching after this many seconds, and keep the best schedule"),
    "solver": ("cbc|highs", "the MILP solver; HiGHS needs the highs extra"),
}


def flag(name: str) -> str:
    """A last underscore only keeps a name such as `as_` from being a Python keyword."""
    return f"--{name.rstrip('_').replace('_', '-')}"


def add_setting_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("in place of the workbook's settings")
    for key, (placeholder, purpose) in SETTING_FLAGS.items():
        group.add_argument(flag(key), metavar=placeholder, help=purpose)


def overrides(args: argparse.Namespace) -> dict[str, object]:
    return {key: value for key in SETTING_FLAGS if (value := getattr(args, key)) is not None}
