"""The exact model as text in the LP format, for a person to read and any solver to load."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ucp_xl.case import Case
from ucp_xl.model.build import build_model
from ucp_xl.model.groups import single_units
from ucp_xl.model.matrix import Label

_LONGEST_TAG = 40
"""CBC refuses a name of more than 100 characters."""


def lp_text(case: Case) -> str:
    model = build_model(case, single_units(case), one_way=True)
    matrix, timeline = model.matrix, case.timeline
    tags = _tags([*model.column_labels, *model.row_labels])
    columns, rows = _names(model.column_labels, tags), _names(model.row_labels, tags)

    def terms(indices: Iterable[int], weights: Iterable[float]) -> list[str]:
        pairs = zip(indices, weights, strict=True)
        return [f"{'-' if w < 0 else '+'} {_number(abs(w))} {columns[i]}" for i, w in pairs]

    lines = [
        "\\ Unit commitment from ucp-xl, in Rs, MW and MWh. A name is what(source,period).",
        f"\\ Period 1 begins at {timeline.start:%Y-%m-%d %H:%M}, and lasts {timeline.minutes} min.",
        "\\ The column 'constant' is held at 1, and carries the costs that no choice changes.",
        *(f"\\ {tag} is {name!r:.200}" for name, tag in tags.items() if tag != name),
        "Minimize",
    ]
    # A column in no row must appear here, even at no cost.
    paid = np.flatnonzero((matrix.cost != 0) | (np.diff(matrix.column_starts()) == 0))
    objective = terms(paid, matrix.cost[paid])
    lines += _wrapped("cost:", [*objective, f"{matrix.offset:+.15g} constant"])

    lines.append("Subject To")
    by_row = np.argsort(matrix.row, kind="stable")
    starts = np.searchsorted(matrix.row[by_row], np.arange(len(rows) + 1))
    for row, name in enumerate(rows):
        entries = by_row[starts[row] : starts[row + 1]]
        low, high = matrix.row_lower[row], matrix.row_upper[row]
        if not len(entries) and low <= 1e-9 and high >= -1e-9:
            continue
        sense, limit = ("=", low) if low == high else (">=", low) if low > -np.inf else ("<=", high)
        left = terms(matrix.column[entries], matrix.weight[entries]) or ["0 constant"]
        lines += _wrapped(f"{name}:", [*left, f"{sense} {_number(limit)}"])

    lines += ["Bounds", " constant = 1"]
    for name, low, high in zip(columns, matrix.lower, matrix.upper, strict=True):
        bounded = f" {_number(low)} <= {name} <= {_number(high)}"
        lines.append(bounded if high < np.inf else f" {name} >= {_number(low)}")
    if matrix.integer.any():
        lines += ["Generals", *(f" {columns[index]}" for index in np.flatnonzero(matrix.integer))]
    return "\n".join([*lines, "End", ""])


def _tags(labels: Sequence[Label]) -> dict[str, str]:
    """For each source's name, one of its own in the ASCII letters that every reader takes."""
    tags: dict[str, str] = {}
    for name in dict.fromkeys(name for label in labels for name in label.about):
        tag = "_".join(re.findall("[A-Za-z0-9]+", name))[:_LONGEST_TAG]
        if not name.isascii() or not tag or tag in tags.values():
            tag = f"{tag or 'source'}.{len(tags) + 1}"
        tags[name] = tag
    return tags


def _names(labels: Sequence[Label], tags: dict[str, str]) -> list[str]:
    names: list[str] = []
    seen: Counter[tuple[str, str]] = Counter()
    for label in labels:
        what = re.sub(r"[^\w.]", "_", label.name)
        about = "".join(f"{tags[name]}," for name in label.about)
        seen[what, about] += 1
        if seen[what, about] > 1:
            what += f"#{seen[what, about]}"
        names += [f"{what}({about}{period + 1})" for period in np.flatnonzero(label.present)]
    return names


def _number(value: float) -> str:
    return f"{value + 0.0:.15g}"


def _wrapped(name: str, terms: list[str]) -> Iterator[str]:
    """Some readers limit the length of a line."""
    line = f" {name}"
    for term in terms:
        if len(line) + len(term) >= 100:
            yield line
            line = "   "
        line += f" {term}"
    yield line
