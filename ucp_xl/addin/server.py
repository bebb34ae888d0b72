"""What xlwings' DLL starts for the worksheet functions: `python -m ucp_xl.addin.server CLSID`."""

import os
import sys

from ucp_xl.addin.log import log_failure
from ucp_xl.addin.places import own_folder
from ucp_xl.addin.windows import restore_environment, use_own_com_cache
from ucp_xl.hosts.live.link import import_xlwings

if __name__ == "__main__":
    try:
        restore_environment()
        own_folder().mkdir(exist_ok=True)
        os.chdir(own_folder())
        use_own_com_cache()
        import_xlwings().serve(sys.argv[1])
    except Exception as error:
        log_failure(error)
        raise
