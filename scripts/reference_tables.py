"""The tables of commands, flags and worksheet functions, from their declarations."""

import argparse
from collections import defaultdict
from collections.abc import Iterable, Sequence

from ucp_xl.cli.commands import command_named, purposes
from ucp_xl.cli.options import SETTING_FLAGS
from ucp_xl.functions import FUNCTIONS


def commands() -> str:
    rows = []
    for name, purpose in purposes().items():
        words = [_usage(action) for action in _actions(name) if action.required]
        rows.append((f"`{' '.join([name, *words])}`", _sentence(purpose)))
    return _table(("Command", "What it does"), rows)


def setting_flags() -> str:
    actions = [action for action in _actions("solve") if action.dest in SETTING_FLAGS]
    return _table(("Flag", "Meaning"), [(f"`{_usage(a)}`", _sentence(a.help)) for a in actions])


def other_flags() -> str:
    takers = defaultdict(list)
    for name in purposes():
        for action in _actions(name):
            is_setting = action.dest in SETTING_FLAGS and action.help == _setting_help(action)
            is_common = action.dest in ("out", "json")
            if action.option_strings and not (is_setting or is_common):
                takers[_usage(action), _sentence(action.help)].append(f"`{name}`")
    rows = [(", ".join(names), f"`{usage}`", meaning) for (usage, meaning), names in takers.items()]
    return _table(("Command", "Flag", "Meaning"), rows)


def functions() -> str:
    rows = []
    for function in FUNCTIONS.values():
        names = [argument.name for argument in function.arguments]
        names += ["…"] if function.takes_tables else []
        helps = "<br>".join(f"`{a.name}`: {a.help}" for a in function.arguments)
        rows.append((f"`{function.name}({', '.join(names)})`", function.help, helps))
    return _table(("Function", "What it gives", "Arguments"), rows)


TABLES = {table.__name__: table for table in (commands, setting_flags, other_flags, functions)}


def _setting_help(action: argparse.Action) -> str:
    return SETTING_FLAGS[action.dest][1]


def _actions(command: str) -> list[argparse.Action]:
    parser = argparse.ArgumentParser(add_help=False)
    command_named(command)(parser)
    return [action for action in parser._actions if action.help != argparse.SUPPRESS]


def _usage(action: argparse.Action) -> str:
    value = "" if action.nargs == 0 else str(action.metavar)
    several = "..." if action.nargs == "+" else ""
    return " ".join([*action.option_strings[:1], value + several]).strip()


def _sentence(text: str | None) -> str:
    text = (text or "").replace("%%", "%").rstrip(".")
    return f"{text[:1].upper()}{text[1:]}."


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(
        "| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |\n" for line in lines
    )
