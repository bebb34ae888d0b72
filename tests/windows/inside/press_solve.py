"""Presses Solve in the installed add-in: BOOK, then what the user does meanwhile, if anything."""

import json
import os
import sys
import time
from pathlib import Path

import pytest
import pythoncom
import win32con
import win32event
import win32gui
from win32com.client import Dispatch

from tests.addin.emulated import Excel
from tests.windows.inside.com_server import Server
from ucp_xl.addin import places
from ucp_xl.addin.log import log_path

GIVE_UP_SECONDS = 600
TYPING_SECONDS = 3

book, meanwhile = Path(sys.argv[1]), sys.argv[2:]
excel = Excel(pytest.MonkeyPatch(), book, places.startup_folder() / places.ADDIN)
server = Server(excel.application)
log_path().unlink(missing_ok=True)


def press(macro):
    excel.run(macro)
    # The emulator's own window handle is always 1.
    command = excel.commands.pop().replace(",window=1", f",window={server.window}")
    Dispatch("WScript.Shell").Run(command, 0, False)


def start_typing(member):
    """As the results begin to be written."""
    if member == "ScreenUpdating" and not server.busy_until:
        server.busy_until = time.monotonic() + TYPING_SECONDS


def message_box():
    """Reads the add-in's message, if one is showing, and presses OK."""
    texts = []
    if box := win32gui.FindWindowEx(0, 0, "#32770", "Unit commitment"):
        win32gui.EnumChildWindows(box, lambda c, _: texts.append(win32gui.GetWindowText(c)), None)
        win32gui.PostMessage(box, win32con.WM_COMMAND, win32con.IDOK, 0)
    return "\n".join(texts)


def serve(seconds):
    until = time.monotonic() + seconds
    while time.monotonic() < until:
        win32event.MsgWaitForMultipleObjects((), False, 100, win32event.QS_ALLINPUT)
        pythoncom.PumpWaitingMessages()


if "type" in meanwhile:
    server.before_call = start_typing
press("UcpSolve")
message, deadline = "", time.monotonic() + GIVE_UP_SECONDS
while time.monotonic() < deadline and not (message or log_path().exists()):
    serve(0.5)
    if "cancel" in meanwhile and any("best Rs" in text for text in server.status_bars):
        meanwhile.remove("cancel")
        press("UcpCancel")
    message = message_box()
    if "Summary" in str(excel["Application.StatusBar"]):
        break
serve(2)

count = excel["ActiveWorkbook.Sheets.Count"]
sheets = [excel[f"ActiveWorkbook.Sheets({index + 1}).Name"] for index in range(count)]
dispatch = []
if "Dispatch" in sheets:
    dispatch = server.target.get("Range", "Result_Dispatch").get("Value2")
seen = {
    "status_bar": str(excel["Application.StatusBar"]),
    "message": message,
    "sheets": sheets,
    "active_sheet": excel["ActiveSheet.Name"],
    "dispatch": dispatch,
    "refused": server.refused,
    "usable": excel.interactive and excel["Application.ScreenUpdating"],
    "log": log_path().read_text("utf-8") if log_path().exists() else "",
}
print(json.dumps(seen, default=str), flush=True)
os._exit(0)  # COM would wait for the objects that the other process has not released.
