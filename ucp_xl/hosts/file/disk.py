"""Put a workbook on disk whole or not at all, and never over work that we have not read."""

import errno
import os
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

_PREFIX = ".ucp-xl-"
_STALE_LOCK_S = 10
_STALE_DRAFT_S = 3600


class SaveError(Exception):
    """Nothing was saved, and the workbook is as it was."""


@dataclass(frozen=True)
class Saved:
    path: Path
    """Beside the file asked for, if that one could not be replaced."""
    warnings: tuple[str, ...] = ()


def store(
    target: Path,
    content: bytes,
    expected: bytes | None,
    worth_keeping: Callable[[bytes], bool] = lambda old: False,
    label: str = "solved",
) -> Saved:
    """`expected` is what `target` must still hold. `label` names a copy that goes beside it."""
    real = Path(os.path.realpath(target))
    with _explained(target), _draft(real, content) as draft, _lock(real.parent):
        if not (obstacle := _obstacle(real, expected)):
            kept = _keep(real, worth_keeping)
            if not (obstacle := _replace(draft, real)):
                said = f"The earlier {target.name} has been kept as {kept}."
                return Saved(target, (said,) if kept else ())
            if kept:
                kept.unlink()
        beside = _free_name(real, label)
        draft.replace(beside)
    warning = f"{target.name} {obstacle}, so it was left as it is. Saved as {beside} instead."
    if obstacle.startswith("is open"):
        warning += " To save into it, close it and try again."
    return Saved(beside, (warning,))


def check_writable(target: Path) -> None:
    """Raises SaveError. Only a trial tells, since Windows does not report a folder's rights."""
    with _explained(target), _draft(Path(os.path.realpath(target)), b""):
        pass


@contextmanager
def _explained(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise SaveError(f"{target} was not saved, and is as it was: {_cause(error)}") from error


def _keep(target: Path, worth_keeping: Callable[[bytes], bool]) -> Path | None:
    """A copy, so that a run that is killed still leaves a whole file under the name."""
    if not target.exists() or not worth_keeping(old := target.read_bytes()):
        return None
    with _draft(target, old) as draft:
        return draft.replace(_free_name(target, "earlier"))


@contextmanager
def _draft(target: Path, content: bytes) -> Iterator[Path]:
    for old in target.parent.glob(f"{_PREFIX}*.tmp"):
        _remove_if_older(old, _STALE_DRAFT_S)
    draft = target.with_name(f"{_PREFIX}{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            _copy_permissions(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


def _copy_permissions(target: Path, draft: Path) -> None:
    with suppress(OSError):
        old = target.stat()
        draft.chmod(stat.S_IMODE(old.st_mode) | stat.S_IWUSR)
        if hasattr(os, "chown"):
            os.chown(draft, -1, old.st_gid)
            os.chown(draft, old.st_uid, -1)


@contextmanager
def _lock(folder: Path) -> Iterator[None]:
    """Held only to compare and rename. A plain file works between machines on a shared drive."""
    lock = folder / f"{_PREFIX}lock"
    give_up = time.monotonic() + _STALE_LOCK_S
    while True:
        try:
            lock.touch(exist_ok=False)
            break
        # Windows answers with the second while another run is deleting the file.
        except (FileExistsError, PermissionError):
            if time.monotonic() > give_up:
                break
            _remove_if_older(lock, _STALE_LOCK_S)
            time.sleep(0.02)
    try:
        yield
    finally:
        with suppress(OSError):
            lock.unlink()


def _remove_if_older(path: Path, seconds: float) -> None:
    """What a killed run left."""
    with suppress(OSError):
        if time.time() - path.stat().st_mtime > seconds:
            path.unlink()


def _obstacle(target: Path, expected: bytes | None) -> str:
    if not target.exists():
        return "" if expected is None else "was moved or deleted during the run"
    for program, name in (("Excel", f"~${target.name}"), ("LibreOffice", f".~lock.{target.name}#")):
        if os.path.lexists(target.with_name(name)):
            return f"is open in {program} (if it is not, delete the hidden file {name})"
    if not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
        return "is read-only"
    try:
        content = target.read_bytes()
    except PermissionError:
        return "is open in another program"
    return "was changed during the run" if expected not in (None, content) else ""


def _replace(draft: Path, target: Path) -> str:
    # On Windows a virus scanner or a sync client may hold either file for a moment.
    for pause in (0.1, 0.2, 0.4, 0):
        try:
            draft.replace(target)
            return ""
        except PermissionError:
            time.sleep(pause)
    return "is open in another program"


def _free_name(target: Path, label: str) -> Path:
    labels = (label if number == 1 else f"{label} {number}" for number in count(1))
    paths = (target.with_stem(f"{target.stem} ({text})") for text in labels)
    return next(path for path in paths if not os.path.lexists(path))


def _cause(error: OSError) -> str:
    elsewhere = "or save elsewhere with --out."
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return f"the disk is full. Free some space, {elsewhere}"
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return f"its folder is read-only. Copy the workbook to a folder of your own, {elsewhere}"
    return f"{error.strerror or error}. Try again, {elsewhere}"
