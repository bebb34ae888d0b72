"""The files of a folder that the user names."""

from pathlib import Path

from ucp_xl.cells.errors import InputError, Problem

_OF_THE_SYSTEM = ("desktop.ini", "thumbs.db")


def files_in(given: Path, workbook: Path | None) -> list[Path]:
    """Without the workbook itself. A button can only pick a file, which stands for its folder."""
    folder = given.parent if given.is_file() else given
    try:
        paths = sorted(path for path in folder.iterdir() if path.is_file())
    except OSError as error:
        text = f"This folder cannot be read: {error.strerror}."
        raise InputError([Problem(text, str(folder))]) from None
    return [
        path
        for path in paths
        if not path.name.startswith(("~$", ".")) and path.name.lower() not in _OF_THE_SYSTEM
        if workbook is None or path.resolve() != workbook.resolve()
    ]
