"""A running LibreOffice, made to look to xlwings like Excel over COM.

Values and names go through UNO. The add-in's macros run in LibreOffice's own VBA.
"""

import os
import re
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from functools import cache, cached_property
from importlib import import_module
from unittest import mock

import pytest

from tests.addin.com import ERROR_BASE, EXCEPTION, ComError
from tests.office import soffice
from tests.windows_xlwings import ComTime
from ucp_xl.addin.modules import SOURCES

_EPOCH = ComTime(1899, 12, 30, tzinfo=UTC)
_DATE, _ERRORS = 2, 4
_XL_A1, _OOXML, _ALWAYS_RUN_MACROS = 1, 5, 4


def _uno():
    with mock.patch.object(sys, "path", [*sys.path, "/usr/lib/python3/dist-packages"]):
        try:
            return import_module("uno")
        except ImportError:
            stop = pytest.fail if os.environ.get("CI") else pytest.skip
            stop("LibreOffice's uno module does not load in this Python")


@contextmanager
def running_office(folder):
    """Yields a function that opens a file. LibreOffice listens on a pipe of its own."""
    uno, pipe = _uno(), f"pipe,name=ucp{uuid.uuid4().hex};urp;"
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    process = subprocess.Popen(
        [soffice(), profile, "--headless", "--norestore", f"--accept={pipe}"]
    )
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    context = desktop = None
    try:
        for _ in range(1200):
            with suppress(uno.getClass("com.sun.star.connection.NoConnectException")):
                context = resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
                break
            time.sleep(0.25)
        desktop = context.ServiceManager.createInstance("com.sun.star.frame.Desktop")

        def load(path):
            macros = option("MacroExecutionMode", _ALWAYS_RUN_MACROS)
            return desktop.loadComponentFromURL(path.as_uri(), "_blank", 0, (macros,))

        yield load
    finally:
        with suppress(Exception):
            desktop.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(60)
        process.kill()


def option(name, value):
    return _uno().createUnoStruct("com.sun.star.beans.PropertyValue", Name=name, Value=value)


class Facade:
    def __init__(self, **members):
        vars(self).update(members)

    def is_method(self, member):
        return member in ("Range", "Run", "Calculate") and callable(getattr(type(self), member, 0))

    def get(self, member, *args):
        found = getattr(self, member)
        return found(*args) if callable(found) else found

    def put(self, member, value):
        assert hasattr(type(self), member) or member in vars(self), member
        setattr(self, member, value)


class Items(Facade):
    def __init__(self, items):
        super().__init__(items=list(items))
        self.Count = len(self.items)

    def Item(self, key):
        if isinstance(key, int):
            return self.items[key - 1]
        return next(item for item in self.items if item.Name == key)


class Application(Facade):
    def __init__(self, document, name):
        settings = dict.fromkeys(("ScreenUpdating", "EnableEvents", "Interactive"), True)
        super().__init__(document=document, Hwnd=1, StatusBar=False, Application=self, **settings)
        self.Workbooks = Items([Workbook(Application=self, document=document, Name=name)])

    @property
    def Calculation(self):
        return -4105 if self.document.isAutomaticCalculationEnabled() else -4135

    @Calculation.setter
    def Calculation(self, mode):
        self.document.enableAutomaticCalculation(mode == -4105)

    def Calculate(self):
        self.document.calculateAll()

    def Run(self, macro, *args):
        procedure = macro.rpartition("!")[2]
        declared = re.compile(rf"Public \w+ {procedure}\(")
        module = next(p.stem for p in SOURCES.glob("*.bas") if declared.search(p.read_text()))
        url = (
            f"vnd.sun.star.script:VBAProject.{module}.{procedure}?language=Basic&location=document"
        )
        return self.document.getScriptProvider().getScript(url).invoke(args, (), ())[0]


class Workbook(Facade):
    Date1904 = False
    FullName = property(lambda self: self.Name)

    @property
    def Worksheets(self):
        return Items(Worksheet(Parent=self, Name=n) for n in self.document.Sheets.ElementNames)

    @property
    def Names(self):
        scopes = {f"'{sheet.Name}'!": sheet.NamedRanges for sheet in self.document.Sheets}
        return Items(
            Name(book=self, entry=names[name], Name=prefix + name)
            for prefix, names in {"": self.document.NamedRanges, **scopes}.items()
            for name in names.ElementNames
        )

    @property
    def a1(self):
        return _uno().createUnoStruct("com.sun.star.table.CellAddress")

    @cached_property
    def parser(self):
        """Reads and writes formulas as Excel spells them."""
        parser = self.document.createInstance("com.sun.star.sheet.FormulaParser")
        mapper = self.document.createInstance("com.sun.star.sheet.FormulaOpCodeMapper")
        parser.CompileEnglish, parser.FormulaConvention = True, _XL_A1
        parser.OpCodeMap = mapper.getAvailableMappings(_OOXML, 0x7FFFFFFF)
        return parser


class Name(Facade):
    @property
    def RefersTo(self):
        return "=" + self.book.parser.printFormula(self.entry.Tokens, self.book.a1)


class Worksheet(Facade):
    sheet = cached_property(lambda self: self.Parent.document.Sheets[self.Name])

    @property
    def ListObjects(self):
        tables = [
            Range(Worksheet=self, cells=table.ReferredCells, Name=table.Name, table=table)
            for table in self.Parent.document.DatabaseRanges
            if table.DataArea.Sheet == self.sheet.RangeAddress.Sheet
        ]
        return Items(Facade(Name=t.Name, Range=t, ShowTotals=t.table.TotalsRow) for t in tables)

    @property
    def UsedRange(self):
        cursor = self.sheet.createCursor()
        cursor.gotoEndOfUsedArea(True)
        return Range(Worksheet=self, cells=cursor)

    def Range(self, first, last=None):
        address = first if last is None else f"{first.Address}:{last.Address}"
        return Range(Worksheet=self, cells=self.sheet.getCellRangeByName(address))

    def Cells(self):
        return Facade(
            Item=lambda row, column: Range(
                Worksheet=self, cells=self.sheet.getCellByPosition(column - 1, row - 1)
            )
        )


class Range(Facade):
    Address = property(lambda self: self.cells.AbsoluteName.rpartition(".")[2])
    Row = cached_property(lambda self: self.cells.RangeAddress.StartRow + 1)
    Column = cached_property(lambda self: self.cells.RangeAddress.StartColumn + 1)
    Rows = property(lambda self: Facade(Count=self.cells.Rows.Count))
    Columns = property(lambda self: Facade(Count=self.cells.Columns.Count))
    Formula = property(lambda self: self.cells.FormulaArray)

    @property
    def MergeCells(self):
        cursor = self.Worksheet.sheet.createCursorByRange(self.cells)
        cursor.collapseToMergedArea()
        return cursor.AbsoluteName != self.cells.AbsoluteName

    def Item(self, row, column):
        return self.Worksheet.Cells().Item(self.Row + row - 1, self.Column + column - 1)

    @property
    def NumberFormat(self):
        shown = {self._format(part).FormatString for part in self.cells.UniqueCellFormatRanges}
        return shown.pop() if len(shown) == 1 else None

    @property
    def Value(self):
        rows = [list(row) for row in self.cells.DataArray]
        for part in self.cells.UniqueCellFormatRanges:
            if self._format(part).Type & _DATE:
                for row, column in self._places(part):
                    if isinstance(rows[row][column], float):
                        rows[row][column] = _EPOCH + timedelta(days=rows[row][column])
        for row, column in self._places(self.cells.queryFormulaCells(_ERRORS)):
            rows[row][column] = ERROR_BASE + 2042
        return rows

    @Value.setter
    def Value(self, rows):
        self.cells.DataArray = [[_stored(value) for value in row] for row in rows]
        book = self.Worksheet.Parent
        for row, values in enumerate(rows):
            for column, value in enumerate(values):
                if isinstance(value, str) and value.startswith("="):
                    cell = self.cells.getCellByPosition(column, row)
                    cell.Tokens = book.parser.parseFormula(value[1:], cell.CellAddress)

    def _format(self, cells):
        return _number_format(self.Worksheet.Parent, cells.NumberFormat)

    def _places(self, ranges):
        return [
            (row - self.Row + 1, column - self.Column + 1)
            for area in ranges.RangeAddresses
            for row in range(area.StartRow, area.EndRow + 1)
            for column in range(area.StartColumn, area.EndColumn + 1)
        ]


@cache
def _number_format(book, key):
    found = book.document.NumberFormats.getByKey(key)
    return Facade(Type=found.Type, FormatString=found.FormatString)


def _stored(value):
    if isinstance(value, datetime):
        return (value - _EPOCH) / timedelta(days=1)
    if not isinstance(value, str):
        return float(value)
    if value and value[0] not in "'=":
        raise ComError(EXCEPTION, f"Excel would parse {value!r}")
    return value[1:]
