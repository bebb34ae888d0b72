"""pyOpenVBA's in-memory Excel, which runs the add-in's VBA as built.

It has no charts, conditional formats, page setup or operating system. Those members are checked
against Excel's type library, and what is done to them is recorded.
"""

import os
from collections import defaultdict
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path

from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._inventory import member_exists, type_known
from pyopenvba.interpreter._objects import VBAObject

from tests.addin.com import ERROR_BASE, EXCEPTION, ComError
from tests.windows_xlwings import ComTime

# The type that each recorded member gives. A list is a collection of that type.
_GIVES = {
    "Worksheet.ChartObjects": "ChartObjects",
    "Worksheet.PageSetup": "PageSetup",
    "Range.FormatConditions": "FormatConditions",
    "FormatConditions.Add": "FormatCondition",
    "FormatCondition.Interior": "Interior",
    "ChartObjects.Add": "ChartObject",
    "ChartObject.Chart": "Chart",
    "Chart.SeriesCollection": "SeriesCollection",
    "SeriesCollection.NewSeries": "Series",
    "Format": "ChartFormat",
    "ChartFormat.Line": "LineFormat",
    "ChartFormat.Fill": "FillFormat",
    "Chart.ChartGroups": "ChartGroup",
    "Chart.Axes": "Axis",
    "Axis.MajorGridlines": "Gridlines",
    "ForeColor": "ColorFormat",
    **{name: name for name in ("Font", "Characters", "TickLabels", "AxisTitle", "ChartTitle")},
    **{name: name for name in ("Legend", "ChartArea")},
}


class Recorded(VBAObject):
    def __init__(self, kind, siblings=None, arguments=()):
        self.vba_type_name, self.siblings, self.arguments = kind, siblings, list(arguments)
        self.items, self.members = [], {}

    def __getitem__(self, member):
        return self.members[member]

    def vba_get(self, name, args=(), named=None):
        self._check(name)
        kind = _GIVES.get(f"{self.vba_type_name}.{name}") or _GIVES.get(name)
        if name == "Count":
            return vba.VBAInt(len(self.items))
        if name == "Delete":
            return self.siblings.remove(self)
        if name in ("Add", "NewSeries"):
            self.items.append(Recorded(kind, self.items, args))
            return self.items[-1]
        return self.members.setdefault(name + "".join(map(str, args)), Recorded(kind))

    def vba_set(self, name, value, args=(), named=None, *, by_ref=False):
        self._check(name)
        self.members[name] = value

    def _check(self, name):
        hidden = (self.vba_type_name, name) == ("Legend", "Font")  # Excel has it, unlisted.
        if type_known(self.vba_type_name, "excel") and not hidden:
            assert member_exists(self.vba_type_name, name, "excel"), (self.vba_type_name, name)


class System(VBAObject):
    """WScript.Shell, and as much of Scripting.FileSystemObject as the add-in uses."""

    def __init__(self, started):
        self.started, self.file = started, None

    def vba_get(self, name, args=(), named=None):
        if name == "Run":
            return self.started(*args)
        if name == "ExpandEnvironmentStrings":
            return os.environ[args[0].strip("%")]
        if name == "ReadAll":
            return self.file.read_bytes().decode("utf-16")
        if name in ("FileExists", "OpenTextFile"):
            self.file = Path(args[0].replace("\\", "/"))
        return self.file.is_file() if name == "FileExists" else self


class Excel:
    def __init__(self, monkeypatch, book, addin=None):
        self.emulator = ExcelApplication.open(book)
        if addin:
            self.emulator.load_vba(addin)
        self.application = self.emulator.application
        self.book = self.emulator.workbook
        self.commands, self.timers, self.answers, self.prompts, self.described = [], [], [], [], {}
        self.drawn = defaultdict(dict)
        self.emulator.interpreter.create_com = lambda _: System(self._start)
        intrinsics = self.emulator.interpreter._intrinsics
        monkeypatch.setitem(intrinsics, "environ", lambda _, args, named: os.environ[args[0]])
        self._fill_gaps(monkeypatch)

    def run(self, macro, *args):
        return self.emulator.run(macro, *args)

    def do(self, statements):
        """What the user does, as VBA."""
        name = f"User{len(self.emulator.interpreter.modules)}"
        self.emulator.add_module(f"Sub {name}Does()\n{statements}\nEnd Sub", name=name)
        self.run(f"{name}Does")

    def __getitem__(self, expression):
        return self.emulator.evaluate(expression)

    def charts(self, title):
        frames = self.drawn[title].get("ChartObjects")
        return [frame["Chart"] for frame in frames.items] if frames else []

    def _start(self, command, window_style, wait):
        assert (window_style, wait) == (0, False)
        self.commands.append(command)

    def _answer(self, args, named):
        self.prompts.append(args[0] if args else named["Title"])
        return to_vba(self.answers.pop(0), flat=True)

    def _recorded(self, owner, name, args):
        is_range = owner.vba_type_name == "Range"
        sheet = owner.vba_get("Worksheet") if is_range else owner
        key = f"{name} {owner.vba_get('Address')}" if is_range else name
        kind = _GIVES[f"{owner.vba_type_name}.{name}"]
        made = self.drawn[sheet.vba_get("Name")].setdefault(key, Recorded(kind))
        return made.items[args[0] - 1] if args else made

    def _take_sheet(self, sheet, named):
        """The emulator copies no sheet that has a Table, so the sheet itself is moved."""
        (last,) = named.values()
        assert last is last.book.sheets_[-1]
        sheet.book = last.book
        last.book.sheets_.append(sheet)

    def _fill_gaps(self, monkeypatch):
        get, put = VBAObject.vba_get, VBAObject.vba_set
        gaps = {
            "Application.Hwnd": lambda args, named: vba.VBAInt(1),
            "Application.PathSeparator": lambda args, named: "/",
            "Application.Interactive": lambda args, named: self.interactive,
            "Application.OnTime": lambda args, named: self.timers.append(args[1]),
            "Application.InputBox": self._answer,
            "Application.GetOpenFilename": self._answer,
            "Application.MacroOptions": lambda _, named: self.described.update(
                {named["Macro"].partition("!")[2]: named}
            ),
            "Range.Top": lambda args, named: 0.0,
            "ListObject.AutoFilter": lambda args, named: Recorded("AutoFilter"),
            "Workbook.IsAddin": lambda args, named: False,
            "Workbook.Date1904": lambda args, named: False,
        }
        self.interactive = True
        self.separators = {
            "DecimalSeparator": ".",
            "ThousandsSeparator": ",",
            "UseSystemSeparators": True,
        }

        def vba_get(owner, name, args=(), named=None):
            member = f"{owner.vba_type_name}.{name}"
            if member in gaps:
                return gaps[member](args, named)
            if member == "Worksheet.Copy":
                return self._take_sheet(owner, named)
            if name in self.separators:
                return self.separators[name]
            if member in _GIVES:
                return self._recorded(owner, name, args)
            return get(owner, name, args, named)

        def vba_set(owner, name, value, *args, **named):
            if name == "Interactive":
                self.interactive = value
            elif name in self.separators:
                self.separators[name] = value
            elif name != "PrintCommunication":
                put(owner, name, value, *args, **named)

        monkeypatch.setattr(VBAObject, "vba_get", vba_get)
        monkeypatch.setattr(VBAObject, "vba_set", vba_set)


class Target:
    """One of the emulator's objects, as COM shows it."""

    def __init__(self, inner):
        self.inner = inner

    def is_method(self, member):
        kind = self.inner.vba_type_name
        return member in ("Run", "Calculate", "Add", "ChartObjects") or (
            (kind, member) == ("Worksheet", "Range")
        )

    def get(self, member, *args):
        if member == "Run":
            host, _, procedure = args[0].rpartition("!")
            assert host.startswith("'") and host.endswith("'")
            args = (procedure, *args[1:])
        try:
            return from_vba(self.inner.vba_get(member, [to_vba(arg) for arg in args]))
        except VBARuntimeError as error:
            raise ComError(EXCEPTION, str(error)) from error

    def put(self, member, value):
        try:
            self.inner.vba_set(member, to_vba(value))
        except VBARuntimeError as error:
            raise ComError(EXCEPTION, str(error)) from error


def to_vba(value, flat=False):
    if isinstance(value, Target):
        return value.inner
    if isinstance(value, datetime):
        return vba.VBADate.from_datetime(value.replace(tzinfo=None))
    if isinstance(value, list) and flat:
        return vba.VBAArray([(1, len(value))], items=value)
    if isinstance(value, list):
        items = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
        return vba.VBAArray([(1, len(value)), (1, len(value[0]))], items=items)
    return vba.VBAInt(value) if type(value) is int else value


def from_vba(value):
    if isinstance(value, VBAObject):
        return Target(value)
    if isinstance(value, vba.VBAArray):
        height = value.bounds[0][1]
        return tuple(tuple(map(from_vba, value.items[row::height])) for row in range(height))
    if isinstance(value, vba.VBADate):
        moment = value.to_datetime()
        return ComTime.combine(moment.date(), moment.time(), UTC)
    if isinstance(value, vba.VBAErrorValue):
        return ERROR_BASE + value.number
    for kind in (bool, int, Decimal):
        if isinstance(value, kind):
            return kind(value)
    return None if value in (vba.EMPTY, vba.NULL, vba.NOTHING) else value
