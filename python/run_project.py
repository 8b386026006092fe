"""What simpipe starts for a project with Python. This file's folder comes first on the path, and so does our cc3d."""

from cc3d._engine.session import main

main()
