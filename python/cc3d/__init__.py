"""The Python API of CompuCell3D, on simpipe. docs/potts-python.md lists what it has."""
