"""What simpipe starts for a project with Python. This file's folder comes first on the path, and so does our cc3d."""

import sys

# Any Python can read this file.
if sys.version_info < (3, 9):  # noqa: UP036
    sys.exit("This is Python " + sys.version.split()[0])

from cc3d._engine.session import main

main()
