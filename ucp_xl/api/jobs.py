"""The Python function for any entry of `jobs.JOBS`."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from inspect import Parameter, Signature
from pathlib import Path
from typing import Any, Protocol

import pandas as pd

from ucp_xl.api.books import FileName, Frames, Overrides, as_book, as_overrides, as_path
from ucp_xl.api.files import run_on_file
from ucp_xl.api.frames import named_frames
from ucp_xl.cells.errors import refusal
from ucp_xl.jobs.job import Argument, Job, Request


@dataclass(frozen=True, eq=False, kw_only=True)
class Report:
    """What a study, or any other job on a workbook, found."""

    messages: list[str]
    warnings: list[str]
    figures: dict[str, Any]
    """What the command prints with `--json`."""
    saved: Path | None
    """Where the workbook was saved, if that was asked for."""
    tables: dict[str, pd.DataFrame] = field(repr=False)
    """Every table of the job's sheets, by its defined name."""


class JobFunction(Protocol):
    def __call__(
        self, book: FileName | Frames, *, out: FileName | None = None, **arguments: object
    ) -> Report: ...


def job_function(job: Job, name: str) -> JobFunction:
    signature = _signature(job)

    def function(*args: Any, **kwargs: Any) -> Report:
        given = signature.bind(*args, **kwargs).arguments
        return run_job(job, given.pop("book"), given.pop("out", None), given)

    described = "".join(f"\n{argument.name}: {argument.help}" for argument in job.arguments)
    function.__doc__ = (
        f"{job.help}\n\nbook: An .xlsx or .xlsm file, or DataFrames by table name.\n"
        f"out: Where to save the workbook. Without it nothing is written.{described}"
    )
    function.__name__ = function.__qualname__ = name
    function.__module__ = "ucp_xl"
    function.__dict__["__signature__"] = signature
    return function


def _signature(job: Job) -> Signature:
    def keyword(name: str, kind: object, required: bool = False) -> Parameter:
        default = Parameter.empty if required else None
        return Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=kind)

    settings = Overrides.__annotations__ if job.solves else {}
    parameters = [
        Parameter("book", Parameter.POSITIONAL_OR_KEYWORD, annotation=FileName | Frames),
        *(keyword(a.name, _annotation(a), a.required) for a in job.arguments),
        keyword("out", FileName | None),
        *(keyword(name, kind) for name, kind in settings.items()),
    ]
    return Signature(parameters, return_annotation=Report)


def _annotation(argument: Argument) -> object:
    kind: Any = {"text": str | float, "file": FileName, "flag": bool}[argument.kind]
    kind = kind | list[kind] if argument.many else kind
    return kind if argument.required else kind | None


def run_job(job: Job, source: Any, out: FileName | None, given: dict[str, Any]) -> Report:
    """`given` holds the job's arguments and the settings that stand in for the workbook's."""
    values = [(argument, given.pop(argument.name, None)) for argument in job.arguments]
    arguments = {a.name: _typed(a, v) for a, v in values if v is not None and v is not False}
    if missing := [a.name for a in job.arguments if a.required and a.name not in arguments]:
        raise TypeError(f"missing a required argument: {missing[0]!r}")
    overrides = as_overrides(given)
    if isinstance(source, Mapping):
        if out is not None:
            raise TypeError("out needs a workbook to copy, and book is DataFrames.")
        request = Request(book=as_book(source), arguments=arguments, overrides=overrides)
        outcome, saved = job.run(request), None
    else:
        path = as_path(source)
        outcome, saved = run_on_file(
            lambda book: job.run(
                Request(book=book, arguments=arguments, overrides=overrides, path=path)
            ),
            path,
            None if out is None else as_path(out),
        )
    return Report(
        messages=list(outcome.lines),
        warnings=list(outcome.warnings),
        figures=dict(outcome.figures),
        saved=saved,
        tables=named_frames(outcome.sheets),
    )


def _typed(argument: Argument, value: Any) -> object:
    """As the command line would have given it."""
    if argument.kind == "flag":
        return bool(value)
    if not argument.many:
        return _word(argument, value)
    several = isinstance(value, Iterable) and not isinstance(value, str)
    return [_word(argument, item) for item in (value if several else [value])]


def _word(argument: Argument, value: Any) -> str:
    if argument.kind == "file":
        return os.fspath(as_path(value))
    word = f"{value:%Y-%m-%d %H:%M}" if isinstance(value, datetime) else str(value)
    if argument.choices and argument.spelt(word) not in argument.choices:
        raise refusal(f"{argument.name} is {word!r}; expected {' or '.join(argument.choices)}.")
    return argument.spelt(word)
