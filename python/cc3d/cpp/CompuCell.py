"""The classes and functions of CompuCell3D's core that steppables use."""

from __future__ import annotations

from typing import Any

from .._engine.cell import CellG
from .._engine.extra_fields import field_named
from .._engine.points import Point3D
from .._engine.world import world

Dim3D = Coordinates3DDouble = Point3D

__all__ = [
    "CellG",
    "Coordinates3DDouble",
    "Dim3D",
    "Point3D",
    "areCellsDifferent",
    "getConcentrationField",
    "getMediumCell",
    "updateFluctuationCompensators",
]


def getMediumCell() -> None:
    return None


def areCellsDifferent(cell: CellG | None, other: CellG | None) -> bool:
    return cell is not other


def getConcentrationField(_simulator: object, name: str) -> Any:
    try:
        return field_named(name)
    except KeyError:
        return None


def updateFluctuationCompensators() -> None:
    """Ours takes the fields as it finds them."""


def __getattr__(name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    world.refuse(f"CompuCell.{name}")
