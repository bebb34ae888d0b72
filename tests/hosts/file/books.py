"""Small workbooks for the tests of the file host."""

import zipfile
from contextlib import contextmanager
from datetime import datetime

import xlsxwriter

from tests.ooxml import parts
from ucp_xl.cells.sheet import Area, Block, Chart, Series, Shading, Sheet, Style

SHEET = "xl/worksheets/sheet1.xml"
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"


@contextmanager
def written(path, title="Data", **options):
    """An XlsxWriter workbook and its first sheet."""
    with xlsxwriter.Workbook(path, options) as workbook:
        workbook.set_properties({"created": datetime(2020, 1, 1)})
        yield workbook, workbook.add_worksheet(title)


def plain(path, rows=(("Name", "MW"), ("Kota", 110))):
    with written(path) as (workbook, sheet):
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        workbook.define_name("Units", f"=Data!$A$1:$B${len(rows)}")
    return path


def repack(path, changes):
    """Each change is a part's new bytes, None to drop it, or a function of its old bytes."""
    content = parts(path)
    for name, change in changes.items():
        content[name] = change(content[name]) if callable(change) else change
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in content.items():
            if data is not None:
                archive.writestr(name, data)
    return path


def swap(old, new):
    def change(content):
        assert old in content
        return content.replace(old, new)

    return change


def with_cells(path, rows_xml):
    """A workbook whose one sheet holds this XML."""
    xml = f'<worksheet xmlns="{MAIN}"><sheetData>{rows_xml}</sheetData></worksheet>'
    return repack(plain(path), {SHEET: xml.encode()})


def costs(values=(10.0, 20.0), key="costs", title="Costs"):
    """A result sheet with a name, a shading and a chart."""
    last = len(values)
    series = Series(
        name="Cost",
        sheet=key,
        values=Area(1, 1, last, 1),
        categories=Area(1, 0, last, 0),
        colour="#336699",
    )
    head = Style(bold=True, fill="#1F3864", colour="#FFFFFF")
    body = [Style(), Style(number_format="#,##0.0")]
    return Sheet(
        key=key,
        title=title,
        blocks=[
            Block(top=0, left=0, rows=[["Hour", "Cost"]], styles=[head, head]),
            Block(top=1, left=0, rows=list(enumerate(values, 1)), styles=body),
        ],
        names={f"Result_{key.title()}": Area(0, 0, last, 1)},
        freeze=(1, 0),
        shadings=[Shading(Area(1, 1, last, 1), 15, "#FFEEDD")],
        charts=[
            Chart(
                kind="column",
                title="Cost",
                series=[series],
                top=0,
                left=3,
                width_px=300,
                height_px=200,
            )
        ],
    )
