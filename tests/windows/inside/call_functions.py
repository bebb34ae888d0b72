"""Calls worksheet functions through xlwings' DLL, in the steps of UcpCall in UcpServer.bas."""

import ctypes
import json
import os
import sys
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

import openpyxl
import pythoncom
from win32com.client import VARIANT

from tests.windows.inside.com_server import IDISPATCH
from tests.windows_xlwings import UDF_MODULE
from ucp_xl.addin import places

python, dll_folder, _ = (places.own_folder() / places.RECORD).read_text("utf-16").splitlines()
dll = ctypes.WinDLL(str(Path(dll_folder, f"xlwings64-{version('xlwings')}.dll")))


def connect():
    os.chdir(Path(python).parent)
    command = b'".\\python.exe" -E -P -m ucp_xl.addin.server $(CLSID)'
    variant = (ctypes.c_void_p * 3)()  # Its type, then the server or the text of an error.
    assert dll.XLPyDLLActivateAuto(variant, command, 1) == 0, ctypes.wstring_at(variant[1])
    from_pointer = ctypes.PyDLL(pythoncom.__file__).PyCom_PyObjectFromIUnknown
    from_pointer.restype = ctypes.py_object
    return from_pointer(ctypes.c_void_p(variant[1]), IDISPATCH, True)


def call(name, *arguments):
    server = connect()
    member = server.GetIDsOfNames("CallUDF")
    return server.Invoke(member, 0, pythoncom.DISPATCH_METHOD, True, UDF_MODULE, name, arguments)


def as_excel_passes(value):
    if isinstance(value, datetime):
        return value.replace(tzinfo=UTC)
    return float(value) if type(value) is int else value


def array(cells):
    rows = [[as_excel_passes(cell.value) for cell in row] for row in cells]
    return VARIANT(pythoncom.VT_ARRAY | pythoncom.VT_VARIANT, rows)


book = openpyxl.load_workbook(sys.argv[1], data_only=True)
tables = [array(sheet[table.ref]) for sheet in book for table in sheet.tables.values()]
omitted = pythoncom.ArgNotFound
answers = {
    "landed": call("UCP_LANDED", 3.0, 0.4, 0.04),
    "omitted": call("UCP_LANDED", 3.0, omitted, omitted),
    "text": call("UCP_LANDED", "कोटा", 0.4, 0.04),
    "total cost": call("UCP_SOLVE", "total cost", *tables),
    "dispatch": call("UCP_SOLVE", "dispatch", *tables),
}
print(json.dumps(answers, default=str))
