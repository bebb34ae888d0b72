"""What the installed packages need on Windows and do not have."""

import json
import sysconfig
from importlib.metadata import distributions

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

packages = list(distributions(path=[sysconfig.get_path("purelib")]))
versions = {canonicalize_name(package.name): package.version for package in packages}
needs = [Requirement(text) for package in packages for text in package.requires or ()]
needs = [need for need in needs if not need.marker or need.marker.evaluate({"extra": ""})]
unmet = [
    str(need)
    for need in needs
    if (version := versions.get(canonicalize_name(need.name))) is None
    or version not in need.specifier
]
print(json.dumps({"checked": len(needs), "unmet": unmet}))
