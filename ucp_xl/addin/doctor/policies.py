"""Windows and Office policies that block the add-in, as the registry holds them."""

import contextlib
from collections.abc import Iterator
from importlib import import_module

from ucp_xl.addin.doctor.findings import Finding

_ASK_IT = "Ask your IT department. Solve.cmd and `ucp-xl solve BOOK` need no macros."
_OFFICE = r"Software\Policies\Microsoft\Office\16.0"
_OFFICE_POLICIES = {
    ("Common", "VBAOff"): "has turned off all macros in Office",
    (r"Excel\Security", "DisableAllAddins"): "has turned off all add-ins in Excel",
    (
        r"Excel\Security",
        "RequireAddinSig",
    ): "allows only signed add-ins, and this one is not signed",
}
_NO_TRUSTED_FOLDERS = (r"Excel\Security\Trusted Locations", "AllLocationsDisabled")

# Microsoft Defender's attack surface reduction rules, by their ids.
_DEFENDER_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": (
        "Block all Office applications from creating child processes",
        "the buttons and the worksheet functions",
    ),
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": (
        "Block Win32 API calls from Office macros",
        "the add-in's macros",
    ),
}
_DEFENDER_POLICY = r"Software\Policies\Microsoft\Windows Defender"
_DEFENDER_LOCAL = r"Software\Microsoft\Windows Defender"
_RULES = r"Windows Defender Exploit Guard\ASR\Rules"
_BLOCK, _WARN = "1", "6"


def policy_findings() -> Iterator[Finding]:
    for (key, name), effect in _OFFICE_POLICIES.items():
        if _office_policy(key, name):
            yield Finding("FAILED", f"The Office policy {name} {effect}.", _ASK_IT)
    if _office_policy(*_NO_TRUSTED_FOLDERS):
        text = "The Office policy AllLocationsDisabled may stop Excel from trusting the add-in."
        yield Finding("note", text, _ASK_IT)
    for rule, (title, victim) in _DEFENDER_RULES.items():
        named = f'Microsoft Defender\'s rule "{title}" ({rule})'
        mode = _defender_mode(rule)
        if mode == _BLOCK:
            yield Finding("FAILED", f"{named} stops {victim}, unless ucp-xl is exempt.", _ASK_IT)
        elif mode == _WARN:
            yield Finding("note", f"{named} stops {victim} until you press Unblock in its notice.")


def registry(hive: str, key: str, name: str) -> object:
    """None if there is no such value, or this user may not read it."""
    with contextlib.suppress(ImportError, OSError):
        winreg = import_module("winreg")
        with winreg.OpenKey(getattr(winreg, hive), key) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    return None


def _office_policy(key: str, name: str) -> bool:
    hives = ("HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE")
    return any(registry(hive, rf"{_OFFICE}\{key}", name) for hive in hives)


def _defender_mode(rule: str) -> str | None:
    """From Group Policy, else from Intune's list of `id=mode|id=mode`, else as set on this PC."""
    hive = "HKEY_LOCAL_MACHINE"
    listed = str(registry(hive, rf"{_DEFENDER_POLICY}\Policy Manager", "ASRRules") or "").lower()
    modes = (
        registry(hive, rf"{_DEFENDER_POLICY}\{_RULES}", rule),
        listed.partition(f"{rule}=")[2][:1] or None,
        registry(hive, rf"{_DEFENDER_LOCAL}\{_RULES}", rule),
    )
    return next((str(mode) for mode in modes if mode is not None), None)
