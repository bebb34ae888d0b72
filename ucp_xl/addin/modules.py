"""The add-in's VBA: the modules in vba/, and those written here from the declarations."""

import re
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from pathlib import Path

from ucp_xl.addin.buttons import Button, buttons_with_macros, sentence
from ucp_xl.addin.request import ANSWER
from ucp_xl.functions import FUNCTIONS
from ucp_xl.functions.declare import Function
from ucp_xl.jobs.job import Argument

SOURCES = Path(__file__).with_name("vba")
_LONGEST_PROMPT = 255
# VBA allows 1,023 characters in a line, and a coded letter takes 19.
_LETTERS_A_LINE = 45


def vba_modules(places: Sequence[str], ribbon: bool) -> dict[str, str]:
    """Each module's source. `places` are the paths that UcpPlace falls back on."""
    written = {
        path.stem: path.read_text(encoding="ascii").replace("{xlwings}", version("xlwings"))
        for path in sorted([*SOURCES.glob("*.bas"), *SOURCES.glob("*.cls")])
    }
    made = {
        "UcpButtons": [line for button in buttons_with_macros() for line in _button_macro(button)],
        "UcpFunctions": [line for function in FUNCTIONS.values() for line in _wrapper(function)],
        "UcpBuild": ["Option Private Module", "", *_built_with(places), *_wizard_help()],
    }
    if ribbon:
        made["UcpRibbon"] = list(_ribbon_callback())
    written |= {name: "\n".join(["Option Explicit", *lines]) for name, lines in made.items()}
    return {name: "\r\n".join([*text.splitlines(), ""]) for name, text in written.items()}


def _button_macro(button: Button) -> Iterator[str]:
    yield from ("", f"Public Sub {button.macro}()")
    if button.runs == "example":
        yield f'    UcpOpenExample "{button.action}"'
    elif button.runs == "alone":
        yield f'    UcpStart "{button.action}"'
        if button.action == "doctor":
            yield '    UcpShow UCP_TITLE & ": checking. The report opens within a minute."'
    else:
        yield "    Dim answers As String"
        yield "    If Not UcpHasBook() Then Exit Sub"
        if button.answer:
            name, value = button.answer
            yield f'    answers = UcpField("{ANSWER}{name}", {_text(value)})'
        for argument in button.questions:
            yield f"    If Not {_question(argument, button.label)} Then Exit Sub"
        yield f'    UcpRun "{button.action}", answers'
    yield "End Sub"


def _question(argument: Argument, title: str) -> str:
    hints = []
    if argument.kind == "text":
        if argument.choices:
            hints.append(f"One of: {', '.join(argument.choices)}.")
        if argument.many:
            hints.append("Put ; between several.")
        if not argument.required:
            hints.append("You may leave it blank.")
    hint = " ".join(["", *hints])
    prompt = (sentence(argument.help)[: _LONGEST_PROMPT - len(hint)] + hint)[:_LONGEST_PROMPT]
    shared = f'answers, "{ANSWER}{argument.name}", {_text(prompt)}, {_text(title)}'
    if argument.kind == "flag":
        return f"UcpAskFlag({shared})"
    if argument.kind == "file":
        return f"UcpAskFile({shared}, {argument.required}, {argument.many})"
    return f"UcpAskText({shared}, {argument.required})"


def _ribbon_callback() -> Iterator[str]:
    yield from ("", "Public Sub UcpRibbonClicked(control As IRibbonControl)")
    yield "    Select Case control.ID"
    for button in buttons_with_macros():
        yield f'        Case "{button.macro}": {button.macro}'
    yield from ("    End Select", "End Sub")


def _wrapper(function: Function) -> Iterator[str]:
    """Python says which argument is missing, and says it better than Excel's #VALUE!."""
    name, names = function.name, list(function.wizard_help)
    yield ""
    if function.takes_tables:
        *leading, rest = names
        yield f"Public Function {name}({', '.join(leading)}, ParamArray {rest}())"
        yield "    Dim further As Variant"
        yield f"    further = {rest}"
        values = f"UcpJoined(Array({', '.join(leading)}), further)"
    else:
        yield f"Public Function {name}({', '.join(f'Optional {each}' for each in names)})"
        values = f"Array({', '.join(names)})"
    yield from (f'    {name} = UcpCall("{name}", {values})', "End Function")


def _wizard_help() -> Iterator[str]:
    yield "Public Sub UcpDescribeFunctions()"
    yield "    Dim about() As String"
    for function in FUNCTIONS.values():
        yield f"    ReDim about(0 To {len(function.wizard_help) - 1})"
        for index, text in enumerate(function.wizard_help.values()):
            yield f"    about({index}) = {_text(text[:_LONGEST_PROMPT])}"
        yield f'    UcpDescribe "{function.name}", {_text(function.help[:_LONGEST_PROMPT])}, about'
    yield "End Sub"


def _built_with(places: Sequence[str]) -> Iterator[str]:
    yield "Public Function UcpBuiltWith(ByVal which As Long) As String"
    for index, place in enumerate(places):
        yield f"    If which = {index} Then UcpBuiltWith = {_text(place)}"
    yield from ("End Function", "")


def _text(text: str) -> str:
    """A VBA expression in ASCII, which every code page reads alike."""
    starts = range(0, len(text), _LETTERS_A_LINE)
    pieces = [text[start : start + _LETTERS_A_LINE].replace('"', '""') for start in starts]
    quoted = [f'"{re.sub("[^ -~]", _coded, piece)}"' for piece in pieces or [""]]
    return " & _\n        ".join(quoted)


def _coded(match: re.Match[str]) -> str:
    units = re.findall("....", match[0].encode("utf-16-be", "surrogatepass").hex().upper())
    return "".join(f'" & ChrW(&H{unit}) & "' for unit in units)
