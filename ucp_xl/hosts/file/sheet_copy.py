"""Copy a new input sheet, with its Table, notes and validation, into a user's workbook."""

from dataclasses import replace

from ucp_xl.hosts.file import markup
from ucp_xl.hosts.file.archive import read_archive
from ucp_xl.hosts.file.graft import copy_linked, in_dialect
from ucp_xl.hosts.file.package import Package
from ucp_xl.hosts.file.structure import Structure, Tab
from ucp_xl.hosts.file.styles import Styles


def copy_sheet(structure: Structure, tab: Tab, workbook: bytes) -> None:
    """`tab` is empty. `workbook` is an .xlsx of one sheet, as XlsxWriter writes it."""
    source = Structure(Package(read_archive(workbook)))
    part = source.tabs[0].part
    sheet = source.package.tree(part)
    _adopt_styles(sheet, source.package, Styles(structure))
    _write_text_inline(sheet, source.package)
    # With two tabs selected, Excel would type into both.
    for view in sheet.iter("{*}sheetView"):
        view.set("tabSelected", "0")
    taken = [markup.whole_number(table, "id") for table in _tables(structure)]
    structure.package.write(tab.part, [in_dialect(structure, markup.serialise(sheet))])
    copy_linked(source.package, part, structure, tab.part)
    for number, link in enumerate(structure.package.links(tab.part, "table"), 1):
        structure.package.change(link.part).set("id", str(max(taken, default=0) + number))
    for name in source.names():
        structure.define(replace(name, scope=tab.index))


def _tables(structure: Structure) -> list[markup.Element]:
    package = structure.package
    links = [link for tab in structure.tabs for link in package.links(tab.part, "table")]
    return [package.tree(link.part) for link in links if link.part in package]


def _adopt_styles(sheet: markup.Element, source: Package, styles: Styles) -> None:
    source_styles = source.tree("xl/styles.xml")
    for tag, attribute in (("c", "s"), ("col", "style")):
        for element in sheet.iter("{*}" + tag):
            index = markup.whole_number(element, attribute)
            element.set(attribute, str(styles.adopt(source_styles, index)))


def _write_text_inline(sheet: markup.Element, source: Package) -> None:
    """So that the user's own list of shared strings need not change."""
    strings = source.tree("xl/sharedStrings.xml")
    for cell in markup.find_all(sheet, "sheetData/row/c"):
        if cell.get("t") == "s":
            text = markup.text_of(strings[int(cell[0].text or 0)])
            cell.remove(cell[0])
            cell.set("t", "inlineStr")
            markup.add(markup.add(cell, "is"), "t").text = markup.coded(text)
