"""The add-in's tab on Excel's ribbon."""

from itertools import groupby

from lxml import etree

from ucp_xl.addin.buttons import Button, buttons
from ucp_xl.hosts.file.markup import Element, add, serialise

_NAMESPACE = "http://schemas.microsoft.com/office/2009/07/customui"


def ribbon_xml() -> bytes:
    root = etree.fromstring(f'<customUI xmlns="{_NAMESPACE}"/>')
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
