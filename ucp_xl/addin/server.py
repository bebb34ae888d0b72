"""What xlwings' DLL starts for the worksheet functions: `python -m ucp_xl.addin.server CLSID`."""

import os
import sys

from ucp_xl.addin.places import own_folder
from ucp_xl.hosts.live.link import import_xlwings

if __name__ == "__main__":
    own_folder().mkdir(exist_ok=True)
    os.chdir(own_folder())
    import_xlwings().serve(sys.argv[1])
