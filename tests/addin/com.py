"""xlwings' real Windows engine, with a stand-in for Excel at the far end of COM."""

import threading
import types
from collections import Counter
from contextlib import contextmanager
from unittest import mock

import xlwings

from tests.windows_xlwings import windows_xlwings

CALL_REJECTED = -2147418111
IGNORED_WHILE_EDITING = -2146777998
EXCEPTION = -2147352567
OVERFLOW = -2147352566
ERROR_BASE = -2146828288


class ComError(Exception):
    """As pywintypes.com_error."""

    def __init__(self, hresult, text="", code=-2146827284):
        details = (0, "Microsoft Excel", text, None, 0, code) if hresult == EXCEPTION else None
        super().__init__(hresult, text, details, None)
        self.hresult, self.strerror, self.excepinfo = hresult, text, details


class Wire:
    """What passes between Python and Excel. `hook` sees each call first, and may refuse it."""

    def __init__(self):
        self.lock = threading.RLock()
        self.calls = Counter()
        self.hook = lambda member: None
        self.boxes = []
        self.box_answer = 1

    @contextmanager
    def call(self, member):
        with self.lock:
            if threading.current_thread() is threading.main_thread():
                self.calls[member] += 1
                self.hook(member)
            yield

    def message_box(self, window, prompt, title, style):
        self.boxes.append(prompt)
        return self.box_answer


class Dispatch:
    """A COM object. `target` has get, put and is_method; what they return is wrapped in turn."""

    def __init__(self, wire, target):
        vars(self).update(_wire=wire, _target=target)

    def __getattr__(self, member):
        if self._target.is_method(member):
            return types.MethodType(lambda _, *args, **named: self._get(member, args, named), self)
        return self._get(member, (), {})

    def __setattr__(self, member, value):
        with self._wire.call(f"{member}="):
            self._target.put(member, value)

    def __call__(self, *args):
        return self._get("Item", args, {})

    def __iter__(self):
        return iter([self(index + 1) for index in range(self.Count)])

    def _get(self, member, args, named):
        with self._wire.call(member):
            value = self._target.get(member, *map(_unwrapped, args), **named)
        return Dispatch(self._wire, value) if hasattr(value, "is_method") else value


def _unwrapped(value):
    value = vars(value).get("_inner", value) if hasattr(value, "__dict__") else value
    return value._target if isinstance(value, Dispatch) else value


@contextmanager
def reaching(application):
    """While this lasts, any window handle leads xlwings to `application`. Yields the Wire."""
    wire = Wire()
    with windows_xlwings():
        windows = xlwings._xlwindows
        windows.pywintypes.com_error = ComError
        windows.win32api.MessageBox = wire.message_box
        windows.win32process.GetWindowThreadProcessId.return_value = (1, 1)
        with mock.patch.multiple(
            windows,
            CDispatch=Dispatch,
            CoClassBaseClass=Dispatch,
            DispatchBaseClass=Dispatch,
            get_xl_app_from_hwnd=lambda _: windows.COMRetryObjectWrapper(
                Dispatch(wire, application)
            ),
        ):
            yield wire
