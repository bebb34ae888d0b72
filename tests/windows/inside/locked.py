"""Solves a workbook while holding it as Excel does: others may read it, and no more."""

import json
import subprocess
import sys

import win32file

book = sys.argv[1]
access = win32file.GENERIC_READ | win32file.GENERIC_WRITE
held = win32file.CreateFile(
    book, access, win32file.FILE_SHARE_READ, None, win32file.OPEN_EXISTING, 0, None
)
command = [sys.executable, "-m", "ucp_xl", "solve", book]
done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
held.Close()
print(json.dumps({"status": done.returncode, "err": done.stderr}))
