"""Build the add-in and the macro workbook, with no Excel."""

import io
import tempfile
import zipfile
from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path

import xlsxwriter
from lxml import etree
from pyopenvba import ExcelFile

from ucp_xl.addin.button_sheet import draw_buttons
from ucp_xl.addin.buttons import Button, buttons
from ucp_xl.addin.modules import vba_modules
from ucp_xl.hosts.file.archive import Member, write_archive
from ucp_xl.hosts.file.markup import Element, add, serialise
from ucp_xl.template.formats import FONT
from ucp_xl.template.sources import read_example
from ucp_xl.template.workbook import draw_inputs

_RIBBON_PART = "customUI/customUI14.xml"
_RIBBON_TYPE = "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"
_PROPERTIES = (
    '<cp:coreProperties xmlns:dc="http://purl.org/dc/elements/1.1/" '
    'xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties">'
    "<dc:title>Unit commitment (ucp-xl)</dc:title></cp:coreProperties>"
)
_RIBBON_NAMESPACE = "http://schemas.microsoft.com/office/2009/07/customui"


def build_addin(places: Sequence[str]) -> bytes:
    parts = _with_vba(".xlam", vba_modules(places, ribbon=True))
    links = etree.fromstring(parts["_rels/.rels"])
    etree.SubElement(links, links[0].tag, Id="ucpRibbon", Type=_RIBBON_TYPE, Target=_RIBBON_PART)
    parts["_rels/.rels"] = etree.tostring(links, xml_declaration=True, encoding="UTF-8")
    parts[_RIBBON_PART] = _ribbon_xml()
    parts["docProps/core.xml"] = _PROPERTIES.encode()
    return write_archive({name: Member.of(name, [part]) for name, part in parts.items()})


def build_macro_book(places: Sequence[str]) -> bytes:
    """An example with a first sheet of buttons, and all the VBA of the add-in."""
    project = _with_vba(".xlsm", vba_modules(places, ribbon=False))["xl/vbaProject.bin"]
    content = io.BytesIO()
    workbook = xlsxwriter.Workbook(content, {"in_memory": True, "default_format_properties": FONT})
    workbook.add_vba_project(io.BytesIO(project), is_stream=True)
    draw_buttons(workbook)
    draw_inputs(workbook, *read_example("small"))
    # Only the first sheet has a module. XlsxWriter would give the rest code names that have none,
    # and LibreOffice then takes one of them for the next sheet that a macro adds.
    for sheet in workbook.worksheets()[1:]:
        sheet.vba_codename = ""
    workbook.close()
    return content.getvalue()


def _with_vba(suffix: str, modules: Mapping[str, str]) -> dict[str, bytes]:
    """The parts of an empty file that Excel made, with our modules in it."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"blank{suffix}"
        with ExcelFile.create_new(path) as file:
            project = file.vba_project()
            project.delete_module("Module1")
            for name, source in modules.items():
                if name in file.module_names():
                    file.set_module(name, file.get_module(name) + source)
                else:
                    project.add_module(name, source)
            file.save()
        with zipfile.ZipFile(path) as package:
            return {name: package.read(name) for name in package.namelist()}


def _ribbon_xml() -> bytes:
    """The add-in's tab on Excel's ribbon."""
    root = etree.fromstring(f'<customUI xmlns="{_RIBBON_NAMESPACE}"/>')
    tabs = add(add(root, "ribbon"), "tabs")
    tab = add(tabs, "tab", id="ucpTab", label="Unit commitment", keytip="UC")
    for number, (label, members) in enumerate(groupby(buttons(), lambda button: button.group)):
        group = add(tab, "group", id=f"ucpGroup{number}", label=label)
        for button in members:
            _add_button(group, button)
    return serialise(root)


def _add_button(parent: Element, button: Button) -> None:
    words = {"label": button.label, "screentip": button.label, "supertip": button.help}
    element = add(parent, "menu" if button.menu else "button", id=button.macro, **words)
    if button.icon:
        element.set("imageMso", button.icon)
    # The only large button, so that it stands out.
    if button.macro == "UcpSolve":
        element.set("size", "large")
    for item in button.menu:
        _add_button(element, item)
    if not button.menu:
        element.set("onAction", "UcpRibbonClicked")
