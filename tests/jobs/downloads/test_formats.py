"""Files are known by what they hold, whatever they are called."""

import shutil
import subprocess
from email.message import EmailMessage

import pytest

from tests.jobs.downloads.reports import Imported, at, contracts, load, write
from tests.jobs.downloads.shapes import TITLE, H, day_of

LOAD = {at(h): load(h) for h in H}
ROWS = "".join(f"<tr><td>{h + 1}<td><b>{load(h):,}</b>&nbsp;" for h in H)
TABLE = f"<table><tr><th>Hour<th>Load<br>(MW){ROWS}</table>"


def single_file(page):
    message = EmailMessage()
    message["MIME-Version"] = "1.0"
    message.set_content(page, subtype="html", cte="quoted-printable")
    return message.as_bytes()


@pytest.mark.parametrize("saved", [str.encode, lambda page: page.encode("utf-16"), single_file])
@pytest.mark.parametrize(
    "page",
    [
        f"<html><head><title>1-1-2020</title></head><h2>Load on 07-08-2025</h2>{TABLE}</html>",
        f"<table><tr><td>Date: 07-08-2025<tr><td><!-- report --><div>{TABLE}</div></table>",
    ],
)
def test_a_web_page_saved_as_xls(tmp_path, page, saved):
    (path := tmp_path / "r.xls").write_bytes(saved(page))
    assert Imported(path).values == LOAD


def test_merged_cells_of_a_web_page(tmp_path):
    head = "<tr><th rowspan=2>Date<th rowspan=2>Hour<th colspan=2>Korba<th colspan=2>Mouda<tr>"
    head += "<th>Off bar<th>Total" * 2
    rows = "<tr><td rowspan=24>07-08-2025" + "<tr>".join(f"<td>{h}<td>1<td>2<td>3<td>4" for h in H)
    (path := tmp_path / "r.xls").write_text(f"<table>{head}{rows}</table>")
    columns = Imported(path, "availability", contracts("Korba", "Mouda")).columns
    assert columns == {"Korba": dict.fromkeys(LOAD, 2), "Mouda": dict.fromkeys(LOAD, 4)}


def test_excel_2003_xml(tmp_path):
    def row(time, value):
        cells = f'<Cell><Data>{time}</Data></Cell><Cell ss:Index="3"><Data>{value}</Data></Cell>'
        return f"<Row>{cells}</Row>"

    space = '"urn:schemas-microsoft-com:office:spreadsheet"'
    rows = row("Time", "Load") + "".join(row(f"{at(h).isoformat()}.000", load(h)) for h in H)
    (path := tmp_path / "r.xls").write_text(
        f'<?xml version="1.0"?><Workbook xmlns={space} xmlns:ss={space}>'
        f'<Worksheet ss:Name="Load"><Table>{rows}</Table></Worksheet></Workbook>'
    )
    assert Imported(path).values == LOAD


@pytest.mark.parametrize("name", ["r.xls", "r.csv", "r"])
def test_a_workbook_under_another_name(tmp_path, name):
    assert (
        Imported(write(tmp_path / "r.xlsx", [TITLE, *day_of(0)]).rename(tmp_path / name)).values
        == LOAD
    )


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice writes the file")
def test_an_excel_97_workbook(tmp_path):
    rows = [[], [None, "Date", "Time", "Load"], *([None, at(0), at(h).time(), load(h)] for h in H)]
    source = write(tmp_path / "r.xlsx", rows)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "xls",
        "--outdir",
        tmp_path,
        source,
    ]
    subprocess.run(command, check=True, capture_output=True)
    assert Imported(tmp_path / "r.xls").values == LOAD
