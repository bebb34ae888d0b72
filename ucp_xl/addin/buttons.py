"""Every button, for the ribbon, the macro workbook and the help page alike."""

from dataclasses import dataclass
from typing import Literal

from ucp_xl.jobs import JOBS, SOLVE
from ucp_xl.jobs.job import Argument, Job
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
    cancel = "Stop the search and keep the best schedule so far."
    check = "List what is wrong with the inputs and how they were read, without solving."
    new = "Open a workbook of empty tables to fill in."
    return [
        _job_button(SOLVE, "Ucp"),
        Button("UcpCancel", "Cancel", cancel, "Schedule", "cancel", "alone"),
        Button("UcpCheck", "Check inputs", check, "Schedule", "check"),
        *(_job_button(job, "UcpJob") for job in JOBS.values() if job is not SOLVE),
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


def _job_button(job: Job, prefix: str) -> Button:
    questions = tuple(argument for argument in job.arguments if argument.required or argument.asked)
    macro = _macro(prefix, job.name)
    return Button(macro, job.label, sentence(job.help), job.group, job.name, questions=questions)


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:].rstrip('.')}."


def _macro(prefix: str, name: str) -> str:
    return prefix + name.title().replace("-", "")
