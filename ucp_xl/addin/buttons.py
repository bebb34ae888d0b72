"""Every button, for the ribbon, the macro workbook and the help page alike."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

from ucp_xl.jobs import JOBS, SOLVE
from ucp_xl.jobs.job import Argument, Group, Job
from ucp_xl.template.examples import EXAMPLES

GROUPS = ("Workbook", *get_args(Group), "Help")


@dataclass(frozen=True)
class Button:
    macro: str
    """The VBA procedure, which is also the button's id on the ribbon."""
    label: str
    help: str
    group: str
    action: str
    runs: Literal["on the workbook", "alone", "example", "only its menu"] = "on the workbook"
    questions: tuple[Argument, ...] = ()
    answer: tuple[str, str] | None = None
    """An argument's name and value, given without asking."""
    menu: tuple["Button", ...] = ()
    """What the ribbon offers under this button, in place of running it."""
    icon: str = ""
    """One of Office's own, by its imageMso name."""


def buttons() -> list[Button]:
    """In the order of the day's work."""
    new = "Open a workbook with the core tables, empty, to fill in."
    examples = tuple(_example_button(name) for name in EXAMPLES if name != "template")
    example = Button("UcpExample", "Example", "Open an example.", "Workbook", "", "only its menu")
    check = "List what is wrong with the inputs and how they were read, without solving."
    cancel = "Stop the search and keep the best schedule so far."
    guide = "Open the guide in your browser."
    doctor = (
        "Check this installation, and open a report that you can send. It holds no data of yours."
    )
    every = [
        Button("UcpNew", "New workbook", new, "Workbook", "template", "example", icon="FileNew"),
        replace(example, menu=examples, icon="FileOpen"),
        replace(_job_button(SOLVE, "Ucp"), icon="MacroPlay"),
        Button("UcpCheck", "Check inputs", check, "Schedule", "check", icon="DataValidation"),
        Button(
            "UcpCancel", "Cancel", cancel, "Schedule", "cancel", "alone", icon="PrintPreviewClose"
        ),
        *(_job_button(job, "UcpJob") for job in JOBS.values() if job is not SOLVE),
        Button("UcpHelp", "Help", guide, "Help", "help", "alone", icon="Help"),
        Button("UcpDoctor", "Doctor", doctor, "Help", "doctor", "alone"),
    ]
    return sorted(every, key=lambda button: GROUPS.index(button.group))


def buttons_with_macros() -> list[Button]:
    every = [each for button in buttons() for each in (button, *button.menu)]
    return [button for button in every if button.runs != "only its menu"]


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:].rstrip('.')}."


def _job_button(job: Job, prefix: str) -> Button:
    """A job that asks only for a choice offers the choices as a menu."""
    questions = tuple(argument for argument in job.arguments if argument.required or argument.asked)
    button = Button(_macro(prefix, job.name), job.label, sentence(job.help), job.group, job.name)
    menu = []
    if len(questions) == 1 and questions[0].required:
        for choice in questions[0].choices:
            macro, answer = _macro(button.macro, choice), (questions[0].name, choice)
            menu.append(replace(button, macro=macro, label=choice, answer=answer))
    return replace(button, questions=questions, menu=tuple(menu))


def _example_button(name: str) -> Button:
    about = f"Open an example: {EXAMPLES[name]}."
    return Button(_macro("UcpExample", name), name.capitalize(), about, "Workbook", name, "example")


def _macro(prefix: str, name: str) -> str:
    return prefix + "".join(filter(str.isalnum, name.title()))
