"""Presses Ctrl-C in a console of its own, once the command given has reported a schedule."""

import ctypes
import json
import signal
import subprocess
import sys

kernel = ctypes.windll.kernel32
kernel.FreeConsole()
assert kernel.AllocConsole()
kernel.SetConsoleCtrlHandler(None, False)  # Ignoring Ctrl-C would be inherited.
signal.signal(signal.SIGINT, lambda *_: None)

pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
command = subprocess.Popen([sys.executable, "-m", "ucp_xl", *sys.argv[1:]], text=True, **pipes)
pressed = any("best Rs" in line for line in command.stderr)
pressed = pressed and bool(kernel.GenerateConsoleCtrlEvent(signal.CTRL_C_EVENT, 0))
out, err = command.communicate()
print(json.dumps({"pressed": pressed, "status": command.returncode, "out": out, "err": err}))
