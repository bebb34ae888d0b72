"""xlwings' own Windows code for worksheet functions, with pywin32 stubbed out."""

import atexit
import ctypes
import sys
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime
from importlib import import_module
from types import SimpleNamespace
from unittest import mock

import xlwings

OMITTED = -2147352572
"""What VBA passes for an argument that was left out."""
UDF_MODULE = "ucp_xl.addin.functions.udfs"
_STUBBED = [
    *("pythoncom", "pywintypes", "win32api", "win32con", "win32gui", "win32process"),
    *("win32timezone", "win32com", "win32com.client", "xlwings._win32patch", "xlwings.com_server"),
]


class ComTime(datetime):
    """As pywintypes' time is, a datetime of its own type."""


class ComRange:
    """A reference to cells. COM gives one cell as a scalar, and more as tuples of rows."""

    def __init__(self, rows):
        cells = tuple(tuple(map(_as_com, row)) for row in rows)
        self.Value = cells[0][0] if (len(cells), len(cells[0])) == (1, 1) else cells
        self.Rows = SimpleNamespace(Count=len(cells))
        self.Columns = SimpleNamespace(Count=len(cells[0]))
        self.Row = self.Column = 1
        self.Worksheet = mock.MagicMock()
        self._oleobj_ = mock.MagicMock()
        self._oleobj_.GetTypeInfo().GetTypeAttr().iid = "{00020846-0000-0000-C000-000000000046}"


def error(code):
    """An error value as COM passes it, from Excel's code: 2042 is #N/A."""
    return ComError(code - 2146828288)


class ComError(int):
    pass


def _as_com(value):
    if isinstance(value, datetime):
        return ComTime.combine(value.date(), value.time(), UTC)
    return float(value) if type(value) is int else value


@contextmanager
def windows_xlwings():
    """Yields the module `xlwings.udfs`. Everything is put back afterwards."""
    stubs = {name: mock.MagicMock() for name in _STUBBED}
    stubs["pywintypes"].configure_mock(TimeType=ComTime, IID=str, com_error=ConnectionError)
    stubs["pythoncom"].__file__ = ""
    stubs["win32timezone"].TimeZoneInfo.utc.return_value = UTC
    windows_only = [*_STUBBED, "xlwings._xlwindows", "xlwings.udfs", UDF_MODULE]
    earlier = {name: sys.modules.pop(name) for name in windows_only if name in sys.modules}
    sys.modules.update(stubs)
    try:
        with ExitStack() as stack:
            stack.enter_context(mock.patch.dict(vars(xlwings)))
            libraries = dict.fromkeys(("oledll", "windll", "PyDLL"), mock.DEFAULT)
            with mock.patch.multiple(ctypes, create=True, **libraries):
                windows = import_module("xlwings._xlwindows")
            atexit.unregister(windows.cleanup)
            engine = xlwings.Engine(impl=windows.engine)
            engines = xlwings.main.Engines()
            engines.add(engine)
            engines.active = engine
            for module in (xlwings, xlwings.main):
                stack.enter_context(mock.patch.object(module, "engines", engines))
            yield import_module("xlwings.udfs")
    finally:
        for name in windows_only:
            sys.modules.pop(name, None)
        sys.modules.update(earlier)
