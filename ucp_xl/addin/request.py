"""What a button asks of Python. UcpField in the VBA writes it, as one harmless word."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

# Marks the answers to a job's questions, so that no argument's name is reserved.
ANSWER = "a."


@dataclass(frozen=True)
class Press:
    action: str
    fields: Mapping[str, Sequence[str]]

    @classmethod
    def parse(cls, word: str) -> "Press":
        action, *pairs = word.split(",")
        fields: dict[str, list[str]] = {}
        for pair in pairs:
            label, _, coded = pair.partition("=")
            fields.setdefault(label, []).append(_decode(coded))
        return cls(action, fields)

    def field(self, label: str) -> str:
        return self.fields.get(label, [""])[0]


def _decode(coded: str) -> str:
    units = re.sub("_([0-9A-F]{4})", lambda match: chr(int(match[1], 16)), coded)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
