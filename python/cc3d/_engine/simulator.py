"""The simulator, the Potts object and the XML's elements, as far as steppables use them."""

from __future__ import annotations

from typing import Any

from .cell import CellG, new_cell
from .lattice import CellField, cell_field
from .lists import CellInventory
from .names import Partial
from .points import Point3D
from .world import world


class Potts(Partial):
    def createCell(self) -> CellG:
        return new_cell()

    def createCellG(self, point: Point3D) -> CellG:
        cell = cell_field[point] = new_cell()
        return cell

    def getCellFieldG(self) -> CellField:
        return cell_field

    def getCellInventory(self) -> CellInventory:
        return CellInventory()

    def getNumCells(self) -> int:
        return CellInventory().getSize()

    def getTemperature(self) -> float:
        return float(world.call("get", "Potts.Temperature"))


class Simulator(Partial):
    def getStep(self) -> int:
        return max(0, world.mcs)

    def getNumSteps(self) -> int:
        return world.model.steps

    def setNumSteps(self, steps: int) -> None:
        world.call("setSteps", int(steps))
        world.model.steps = int(steps)

    def getPotts(self) -> Potts:
        return Potts()


class XmlElement:
    """`cdata` is its text, and the other members are its attributes. Assigning one steers the run."""

    def __init__(self, element_id: str, keys: list[str]) -> None:
        vars(self).update(_id=element_id, _keys=keys)

    def __getattr__(self, key: str) -> Any:
        self._check(key)
        return world.call("readXml", self._id, key)

    def __setattr__(self, key: str, value: Any) -> None:
        self._check(key)
        world.call("writeXml", self._id, key, str(value))

    def _check(self, key: str) -> None:
        if key.startswith("_"):
            raise AttributeError(key)
        if key not in self._keys:
            raise AttributeError(f"the element {self._id!r} has no {key}; it has {', '.join(self._keys)}")
