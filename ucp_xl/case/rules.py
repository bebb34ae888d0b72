"""Rules that merit order and `why` do not know unless they say so."""

from collections.abc import Iterator
from dataclasses import field, fields, is_dataclass
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")


def optional_rule(label: str, default: T) -> T:
    """A dataclass field whose rule is in use unless it has its default. Users see `label`."""
    declared: T = field(default=default, metadata={"rule": label})
    return declared


def rules_in_use(case: object) -> set[str]:
    return set(_labels(case))


def _labels(data: Any) -> Iterator[str]:
    if isinstance(data, tuple):
        for item in data:
            yield from _labels(item)
    elif is_dataclass(data):
        for declared in fields(data):
            value = getattr(data, declared.name)
            if "rule" in declared.metadata and _differs(value, declared.default):
                yield declared.metadata["rule"]
            yield from _labels(value)


def _differs(value: Any, default: Any) -> bool:
    return isinstance(value, np.ndarray) or bool(value != default)
