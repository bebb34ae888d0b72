"""One press of a button, from the request to the last message."""

import contextlib
from functools import partial
from pathlib import Path

from filelock import FileLock, Timeout

from ucp_xl.addin.dialogs import open_for_user, tell, tell_without_excel
from ucp_xl.addin.log import log_failure, log_path
from ucp_xl.addin.places import own_folder
from ucp_xl.addin.request import Press
from ucp_xl.addin.windows import use_own_com_cache
from ucp_xl.hosts.live.link import connect
from ucp_xl.hosts.live.retry import explain


def answer(word: str) -> int:
    """Returns an exit status, as the commands do."""
    press = Press.parse(word)
    own_folder().mkdir(exist_ok=True)
    stop = own_folder() / "cancel"
    try:
        if press.action == "cancel":
            stop.touch()
            return 0
        if press.action == "help":
            from ucp_xl.addin.help_page import show_help

            show_help()
            return 0
        if press.action == "doctor":
            return _doctor()
        return _in_excel(press, stop)
    except Exception as error:
        # Excel may never have been reached, and Python has no window of its own.
        log_failure(error)
        cause = explain(error) or f"{type(error).__name__}: {error}"
        advice = f"Press Doctor to find the cause. The details are in {log_path()}."
        tell_without_excel(f"The button could not do its work.\n\n{cause}\n\n{advice}")
        return 1


def _doctor() -> int:
    from ucp_xl.addin.doctor.findings import write_report
    from ucp_xl.addin.doctor.installation import findings

    open_for_user(write_report(findings()))
    return 0


def _in_excel(press: Press, stop: Path) -> int:
    use_own_com_cache()
    window = int(press.field("window")) if press.field("window") else None
    reach = partial(connect, press.field("book"), press.field("host"), window)
    with contextlib.ExitStack() as running:
        try:
            running.enter_context(FileLock(own_folder() / "running.lock", timeout=0))
        except Timeout:
            tell(reach(), ["Another run has not finished. Wait for it, or press Cancel."])
            return 1
        stop.unlink(missing_ok=True)
        if press.action == "solve":
            from ucp_xl.solve import warm_up

            # The solver's processes start while xlwings is imported and the workbook is read.
            warm_up()

        from ucp_xl.addin.actions import carry_out

        link, report = carry_out(press, reach, stop.exists)
    # Outside the lock: a message that is left on the screen must not block the next run.
    return report.deliver(link)
