"""LibreOffice, as a second opinion on a workbook and to see what it looks like."""

import subprocess
from pathlib import Path

from tests.ooxml import tool

_ALWAYS_RECALCULATE = """<?xml version="1.0"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"""


def soffice():
    return tool("soffice", "/Applications/LibreOffice.app/Contents/MacOS/soffice")


def convert(path, to, folder):
    """Open `path`, recalculate every formula, and save it in `folder` as `to` (xlsx, pdf...)."""
    profile = Path(folder).absolute() / "profile"
    if not profile.exists():
        (profile / "user").mkdir(parents=True)
        (profile / "user/registrymodifications.xcu").write_text(_ALWAYS_RECALCULATE)
    command = [soffice(), f"-env:UserInstallation={profile.as_uri()}", "--headless"]
    command += ["--convert-to", to, "--outdir", str(folder), str(path)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    made = Path(folder) / f"{Path(path).stem}.{to.partition(':')[0]}"
    assert made.exists(), done.stdout + done.stderr
    return made


def render(path, folder, pages=10, dpi=70):
    """PNG files of the first printed pages."""
    pdf = convert(path, "pdf", folder)
    command = [tool("pdftoppm"), "-png", "-r", str(dpi), "-l", str(pages)]
    subprocess.run([*command, str(pdf), str(pdf.with_suffix(""))], check=True, timeout=600)
    return sorted(Path(folder).glob(f"{pdf.stem}-*.png"))
