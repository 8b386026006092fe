"""`from cc3d.core.PySteppables import *` also brings the modules that CompuCell3D's own does, and projects use them."""

import itertools
import re
from collections import OrderedDict
from copy import deepcopy
from math import sqrt
from pathlib import Path
from typing import Optional, Union

from .. import CompuCellSetup
from .._engine.names import np
from .._engine.world import world
from .._steppable.base import RunBeforeMCSSteppableBasePy, SecretionBasePy, SteppableBasePy, SteppablePy
from .._steppable.mitosis import MitosisSteppableBase, MitosisSteppableClustersBase
from ..cpp import CompuCell
from .iterators import (
    AnchorFocalPointPlasticityDataList,
    CellBoundaryPixelList,
    CellList,
    CellListByType,
    CellNeighborListFlex,
    CellPixelList,
    ClusterCellList,
    CompartmentList,
    ElasticityDataList,
    FocalPointPlasticityDataList,
    InternalFocalPointPlasticityDataList,
)
from .numerics import hill, mm

#: Styles of text in a message window, and formats of a plot's file.
BOLD, ITALIC, UNDERLINE, STRIKE = 1, 2, 4, 8
LEGACY_FORMAT, CSV_FORMAT = 0, 1


class ServiceSteppableBasePy:
    def __init_subclass__(cls) -> None:
        world.refuse("simservice")


CC3DServiceSteppableBasePy = ServiceSteppableBasePy

__all__ = [
    "BOLD",
    "CSV_FORMAT",
    "ITALIC",
    "LEGACY_FORMAT",
    "STRIKE",
    "UNDERLINE",
    "AnchorFocalPointPlasticityDataList",
    "CC3DServiceSteppableBasePy",
    "CellBoundaryPixelList",
    "CellList",
    "CellListByType",
    "CellNeighborListFlex",
    "CellPixelList",
    "ClusterCellList",
    "CompartmentList",
    "CompuCell",
    "CompuCellSetup",
    "ElasticityDataList",
    "FocalPointPlasticityDataList",
    "InternalFocalPointPlasticityDataList",
    "MitosisSteppableBase",
    "MitosisSteppableClustersBase",
    "Optional",
    "OrderedDict",
    "Path",
    "RunBeforeMCSSteppableBasePy",
    "SecretionBasePy",
    "ServiceSteppableBasePy",
    "SteppableBasePy",
    "SteppablePy",
    "Union",
    "deepcopy",
    "hill",
    "itertools",
    "mm",
    "np",
    "re",
    "sqrt",
]
