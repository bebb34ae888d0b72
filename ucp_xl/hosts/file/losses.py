"""What saving would take from a user: the work in a file that is replaced, or a signature."""

from collections.abc import Iterable

from ucp_xl.cells.sheet import FORMAT_NAME
from ucp_xl.hosts.file.archive import read_archive
from ucp_xl.hosts.file.limits import Unreadable
from ucp_xl.hosts.file.package import TYPES, Package, links_part
from ucp_xl.hosts.file.structure import Structure

UNSIGNED = (
    "The workbook had a digital signature, which does not hold for a changed file. "
    "The saved workbook is not signed: sign it again in Excel if it has to be."
)


def holds_other_work(old: bytes, *, surviving: Iterable[bytes]) -> bool:
    """Whether `old` has anything that none of the surviving files has, besides older results.

    It errs towards yes: a file that Excel has saved since differs in every part.
    """
    if not old:
        return False
    try:
        work = _work_in(old)
        return not any(work <= _work_in(content) for content in surviving)
    except Unreadable:
        return True


def _work_in(content: bytes) -> set[object]:
    """The user's parts, tabs and names, and which result sheets there are."""
    members = read_archive(content)
    package = Package(members)
    structure = Structure(package)
    ours = structure.owned()
    rewritten = {TYPES, structure.part, structure.linked("styles"), structure.linked("calcChain")}
    for tab in ours.values():
        rewritten |= {tab.part, *package.reachable(tab.part)}
    skipped = {name.lower() for part in rewritten if part for name in (part, links_part(part))}
    our_tabs = {tab.index for tab in ours.values()}
    return {
        *((name, m.size, m.crc) for name, m in members.items() if name not in skipped),
        *(tab for tab in structure.tabs if tab.index not in our_tabs),
        *(
            name
            for name in structure.names()
            if name.scope not in our_tabs
            and name.name != FORMAT_NAME
            and not name.name.startswith("Result_")
        ),
        *ours,
    }


def remove_signatures(package: Package) -> bool:
    """Whether there were any. Excel would report one that was left as a sign of tampering."""
    origins = package.links("", "origin")
    for origin in origins:
        for part in [*package.reachable(origin.part), origin.part]:
            package.delete(part)
        package.unlink("", origin.id)
    return bool(origins)
