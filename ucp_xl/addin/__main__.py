"""What the add-in's buttons start: `python -m ucp_xl.addin REQUEST`."""

import os
import sys

from ucp_xl.addin.places import own_folder

if __name__ == "__main__":
    own_folder().mkdir(exist_ok=True)
    # Excel starts us in any folder, often the workbook's. Nothing may be loaded from there.
    os.chdir(own_folder())

    from ucp_xl.addin.session import answer

    sys.exit(answer(sys.argv[1]))
