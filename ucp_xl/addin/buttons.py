"""Every button, for the ribbon, the macro workbook and the help page alike."""

from dataclasses import dataclass
from typing import Literal

from ucp_xl.jobs import JOBS
from ucp_xl.jobs.job import Argument
from ucp_xl.template.examples import EXAMPLES


@dataclass(frozen=True)
class Button:
    macro: str
    """The VBA procedure, which is also the button's id on the ribbon."""
    label: str
    help: str
    group: str
    action: str
    runs: Literal["on the workbook", "alone", "example"] = "on the workbook"
    questions: tuple[Argument, ...] = ()


def buttons() -> list[Button]:
    solve = "Find the least-cost schedule for this workbook, and write the result sheets."
    cancel = "Stop the search and keep the best schedule so far."
    check = "List what is wrong with the inputs and how they were read, without solving."
    new = "Open a workbook of empty tables to fill in."
    return [
        Button("UcpSolve", "Solve", solve, "Schedule", "solve"),
        Button("UcpCancel", "Cancel", cancel, "Schedule", "cancel", "alone"),
        Button("UcpCheck", "Check inputs", check, "Schedule", "check"),
        *(
            Button(
                _macro("UcpJob", job.name),
                job.label,
                sentence(job.help),
                job.group,
                job.name,
                questions=tuple(arg for arg in job.arguments if arg.required or arg.asked),
            )
            for job in JOBS.values()
        ),
        Button("UcpNew", "New workbook", new, "Start", "template", "example"),
        *(
            Button(
                _macro("UcpExample", name),
                name.capitalize(),
                f"Open an example: {purpose}.",
                "Example",
                name,
                "example",
            )
            for name, purpose in EXAMPLES.items()
            if name != "template"
        ),
        Button("UcpHelp", "Help", "Open the guide in your browser.", "Start", "help", "alone"),
    ]


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:].rstrip('.')}."


def _macro(prefix: str, name: str) -> str:
    return prefix + name.title().replace("-", "")
