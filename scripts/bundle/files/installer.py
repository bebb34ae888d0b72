"""What Install.cmd runs: copy the download to the user's own folder, and add it to Excel."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent
TARGET = Path(os.environ["LOCALAPPDATA"], "Programs", "ucp-xl")
# Only these are replaced, so a workbook that was saved in the folder stays.
FOLDERS = ("python", "Manual", "Licences")
SCRIPTS = ("Solve.cmd", "Doctor.cmd", "ucp-xl.cmd", "Uninstall.cmd")


def replace_folder(name):
    """The old folder stays whole until the new one is complete."""
    folder, new, old = (TARGET / f"{name}{ending}" for ending in ("", ".new", ".old"))
    for left_over in (new, old):
        if left_over.exists():
            shutil.rmtree(left_over)
    shutil.copytree(SOURCE / name, new, copy_function=shutil.copyfile)
    if folder.exists():
        folder.rename(old)
    new.rename(folder)
    # What a virus scanner still holds is removed by the next install.
    shutil.rmtree(old, ignore_errors=True)


def copy():
    print(f"Copying ucp-xl to {TARGET}. This can take a few minutes.", flush=True)
    try:
        for name in FOLDERS:
            replace_folder(name)
        for name in SCRIPTS:
            shutil.copyfile(SOURCE / name, TARGET / name)
    except OSError as error:
        sys.exit(
            f"ucp-xl was not installed: {str(error)[:300]}\n"
            "Close Excel, check that the disk has 400 MB free, and run Install.cmd again."
        )


def ucp_xl(command):
    return subprocess.call([TARGET / "python" / "python.exe", "-m", "ucp_xl", command], cwd=TARGET)


def main():
    sys.stdout.reconfigure(errors="backslashreplace")
    if TARGET.resolve() != SOURCE:
        copy()
    if ucp_xl("install"):
        sys.exit("The add-in was not installed. Solve.cmd works without it.")
    print("Checking the installation.", flush=True)
    if ucp_xl("doctor"):
        sys.exit("ucp-xl is installed, but a check failed. Each FAILED line says what to do.")
    print("ucp-xl is installed. Start Excel, and open the Unit commitment tab.")


if __name__ == "__main__":
    main()
