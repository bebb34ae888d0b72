"""The emulated Excel, served over real COM from behind Excel's own window classes."""

import ctypes
import time
from datetime import UTC, datetime

import pythoncom
import win32con
import win32gui
import winerror
from win32com.server import policy, util
from win32com.server.exception import COMException

from tests.addin.com import IGNORED_WHILE_EDITING, ComError
from tests.addin.emulated import Target

IDISPATCH = ctypes.create_string_buffer(bytes(memoryview(pythoncom.IID_IDispatch)))
_WM_GETOBJECT = 0x3D
_PUT = pythoncom.DISPATCH_PROPERTYPUT | pythoncom.DISPATCH_PROPERTYPUTREF
_EXCEL_ERROR = -2146827284


class Server:
    def __init__(self, application):
        self.status_bars, self.refused, self.busy_until = [], 0, 0.0
        self.before_call = lambda member: None
        self.target = Target(application)
        self._root = self.outgoing(self.target)
        self.window = _window("XLMAIN", parent=0)
        _window("EXCEL7", _window("XLDESK", self.window), {_WM_GETOBJECT: self._accessible_object})

    def _accessible_object(self, window, message, wparam, lparam):
        """How xlwings gets from a window to its Application."""
        address = ctypes.c_void_p(int(repr(self._root).rpartition(" ")[2].rstrip(">"), 16))
        result_from = ctypes.windll.oleacc.LresultFromObject
        result_from.restype = ctypes.c_ssize_t
        return result_from(IDISPATCH, ctypes.c_size_t(wparam), address)

    def outgoing(self, value):
        if isinstance(value, Target):
            return util.wrap(_Served(self, value), usePolicy=policy.DynamicPolicy)
        if isinstance(value, tuple):
            return tuple(self.outgoing(item) for item in value)
        if isinstance(value, datetime):
            return datetime.combine(value.date(), value.time(), UTC)
        return str(value) if isinstance(value, str) else value

    def call(self, target, member, flags, arguments):
        self.before_call(member)
        if time.monotonic() < self.busy_until:
            self.refused += 1
            raise COMException(scode=IGNORED_WHILE_EDITING)
        if flags & _PUT:
            if member == "StatusBar":
                self.status_bars.append(str(arguments[-1]))
            return target.put(member, arguments[-1])
        if member == "Hwnd":
            return self.window
        if member == "_NewEnum":
            items = [target.get("Item", index + 1) for index in range(target.get("Count"))]
            return util.NewEnum([self.outgoing(item) for item in items])
        if target.is_method(member) and not flags & pythoncom.DISPATCH_METHOD:
            raise COMException(hresult=winerror.DISP_E_MEMBERNOTFOUND)
        # pywin32 takes a tuple for a result followed by arguments passed by reference.
        return (self.outgoing(target.get("Item" if member == "_value_" else member, *arguments)),)


class _Served:
    def __init__(self, server, target):
        self.server, self.target = server, target

    def _dynamic_(self, member, locale, flags, arguments):
        try:
            return self.server.call(self.target, member, flags, _incoming(arguments))
        except ComError as error:
            raise COMException(error.strerror, _EXCEL_ERROR, "Microsoft Excel") from error


def _incoming(value):
    if isinstance(value, pythoncom.TypeIIDs[pythoncom.IID_IDispatch]):
        return util.unwrap(value).target
    return [_incoming(item) for item in value] if isinstance(value, tuple) else value


def _window(kind, parent, handlers=None):
    window_class = win32gui.WNDCLASS()
    window_class.lpszClassName, window_class.lpfnWndProc = kind, handlers or {}
    win32gui.RegisterClass(window_class)
    style = win32con.WS_CHILD if parent else win32con.WS_OVERLAPPED
    return win32gui.CreateWindow(kind, kind, style, 0, 0, 10, 10, parent, 0, 0, None)
