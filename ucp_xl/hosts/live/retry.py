"""Excel refuses calls while a cell is being edited or a dialog is open. Wait, and try again."""

import math
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")

PAUSE_SECONDS = 0.25
# A finished solve is worth keeping through a lunch with a cell left open.
LONGEST_WAIT_SECONDS = 4 * 3600

# RPC_E_CALL_REJECTED, RPC_E_SERVERCALL_RETRYLATER and VBA_E_IGNORE.
_COM_BUSY = {-2147418111, -2147417846, -2146777998}
_APPLE_EVENT_TIMED_OUT = -1712
_APPLE_EVENT_NOT_PERMITTED = -1743
_DISP_E_OVERFLOW = -2147352566


class ExcelError(RuntimeError):
    """Excel would not do something. The text is for the user."""


def retry(call: Callable[[], T], most_timeouts: float = math.inf) -> T:
    """`call` must be safe to repeat from its start.

    On a Mac, a busy Excel and a call that is too slow both time out. Give a large call a limit.
    """
    timeouts = 0
    deadline = time.monotonic() + LONGEST_WAIT_SECONDS
    while True:
        try:
            return call()
        except Exception as error:
            if not is_busy(error):
                raise
            if _timed_out(error):
                timeouts += 1
            if time.monotonic() >= deadline or timeouts >= most_timeouts:
                raise ExcelError(
                    "Excel stayed busy. Finish editing the cell or close the dialog, and try again."
                ) from error
        time.sleep(PAUSE_SECONDS)


@contextmanager
def refusal_ignored() -> Iterator[None]:
    """For a step that can be done without. A fault in our own code is still raised."""
    try:
        yield
    except Exception as error:
        # By where it arose, since xlwings and the two systems raise errors of every kind.
        *_, (frame, _) = traceback.walk_tb(error.__traceback__)
        is_ours = frame.f_globals.get("__name__", "").startswith("ucp_xl.")
        if is_ours and not isinstance(error, ExcelError):
            raise


def is_busy(error: BaseException | None) -> bool:
    """By duck typing: pywin32 and appscript are each installed on one system only."""
    if error is None or isinstance(error, ExcelError):
        return False
    return (
        bool(_com_codes(error) & _COM_BUSY)
        or _timed_out(error)
        or type(error).__name__ == "ExcelBusyError"
        # pywin32 takes a refusal for a missing property or for something that is not a list,
        # and xlwings takes it for a missing workbook.
        or (isinstance(error, AttributeError) and "can not be set" in str(error))
        or (isinstance(error, KeyError | TypeError) and is_busy(error.__context__))
    )


def _timed_out(error: BaseException) -> bool:
    return getattr(error, "errornumber", None) == _APPLE_EVENT_TIMED_OUT


def is_overflow(error: Exception) -> bool:
    return _DISP_E_OVERFLOW in _com_codes(error)


def _com_codes(error: BaseException) -> set[object]:
    details = getattr(error, "excepinfo", None) or [None]
    return {getattr(error, "hresult", None), details[-1]}


def explain(error: Exception) -> str | None:
    """Excel's own words for an error that came from it; None for any other error."""
    if getattr(error, "errornumber", None) == _APPLE_EVENT_NOT_PERMITTED:
        return (
            "Python is not allowed to control Excel. Allow it in System Settings, "
            "Privacy & Security, Automation."
        )
    if hasattr(error, "hresult"):
        details = getattr(error, "excepinfo", None)
        return str(details[2] if details and details[2] else getattr(error, "strerror", error))
    return str(getattr(error, "errormessage", error)) if hasattr(error, "errornumber") else None
