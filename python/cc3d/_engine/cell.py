"""A cell is a view of its row in the table. packages/engine/src/models/potts/python/cell-table.ts has the columns."""

from __future__ import annotations

import builtins
import math
from typing import Any

from .world import GRAVE, world

TYPE, CLUSTER, VOLUME, SURFACE, CENTRE, TARGET_VOLUME, TARGET_SURFACE, VECTOR, AMPLITUDE = 0, 1, 2, 3, 4, 7, 9, 11, 14
CONNECTIVITY = "ConnectivityGlobal.ConnectivityOn"

#: Members of CompuCell3D's cells that belong to modules which we lack.
LACKING = frozenset(
    """sbml maboss biasVecX biasVecY biasVecZ lambdaMotility lX lY lZ angle averageConcentration
    xCOMPrev yCOMPrev zCOMPrev subtype flag""".split()  # noqa: SIM905
)

_table = world.table
_writes = world.writes


def _measure(column: int) -> Any:
    def read(cell: CellG) -> float:
        if world.is_stale:
            world.refresh()
        return _table[cell._row + column]

    return property(read)


def _sum_of(axis: int) -> Any:
    return property(lambda cell: cell.volume * _table[cell._row + CENTRE + axis])


def _inertia(a: int, b: int) -> Any:
    def read(cell: CellG) -> float:
        _, spread = world.call("shape", cell.id)
        trace = spread[0] + spread[4] + spread[8]
        return float((trace if a == b else 0) - spread[3 * a + b])

    return property(read)


def _parameter(name: str, column: int) -> Any:
    def read(cell: CellG) -> float:
        return _table[cell._row + column]

    def write(cell: CellG, value: float) -> None:
        # That holds only for a finite number.
        if value - value != 0:
            raise ValueError(f"cell.{name} cannot be {value}")
        row = cell._row
        if row:
            place = row + column
            _table[place] = _writes[place] = value

    return property(read, write)


def _module_parameter(name: str, module: str) -> Any:
    """One that has no column in the table."""

    def write(cell: CellG, value: float) -> None:
        cell._kept[name] = float(value)
        world.later("setValue", id_of(cell), f"{module}.{name[0].upper()}{name[1:]}", float(value))

    return property(lambda cell: cell._kept.get(name, 0.0), write)


def _idle_parameter(name: str, module: str) -> Any:
    """CompuCell3D stores it, and its energy does not look at it."""
    has_module = module in world.model.modules
    cause = f"the XML's {module} plugin has values of its own" if has_module else f"the XML has no {module} plugin"

    def write(cell: CellG, value: float) -> None:
        cell._kept[name] = float(value)
        if value:
            world.warn_once(f"a cell's own values for {module} have no effect, as in CompuCell3D: {cause}.")

    return property(lambda cell: cell._kept.get(name, 0.0), write)


def _lacking(name: str) -> Any:
    def refuse(*_: object) -> None:
        world.refuse(f"cell.{name}")

    return property(refuse, refuse)


class CellG:
    __slots__ = ("__weakref__", "_kept", "_row", "dict", "id")

    targetVolume: float
    lambdaVolume: float
    targetSurface: float
    lambdaSurface: float
    targetClusterSurface: float
    lambdaClusterSurface: float
    lambdaVecX: float
    lambdaVecY: float
    lambdaVecZ: float
    fluctAmpl = _parameter("fluctAmpl", AMPLITUDE)
    surface = _measure(SURFACE)
    xCOM, yCOM, zCOM = _measure(CENTRE), _measure(CENTRE + 1), _measure(CENTRE + 2)
    xCM, yCM, zCM = _sum_of(0), _sum_of(1), _sum_of(2)
    iXX, iYY, iZZ = _inertia(0, 0), _inertia(1, 1), _inertia(2, 2)
    iXY, iXZ, iYZ = _inertia(0, 1), _inertia(0, 2), _inertia(1, 2)

    def __init__(self, cell_id: int, row: int) -> None:
        self.id = cell_id
        self._row = row
        self.dict: builtins.dict[Any, Any] = {}
        #: What our own modules keep for the cell in Python.
        self._kept: builtins.dict[str, Any] = {}

    @property
    def volume(self) -> int:
        if world.is_stale:
            world.refresh()
        return int(_table[self._row + VOLUME])

    @property
    def type(self) -> int:
        return int(_table[self._row])

    @type.setter
    def type(self, type_id: int) -> None:
        if type_id == _table[self._row]:
            return
        world.type_name(type_id)
        world.refresh()
        if self._row:
            _table[self._row] = type_id
            world.later("setType", self.id, type_id)

    @property
    def clusterId(self) -> int:
        return int(_table[self._row + CLUSTER])

    @property
    def pressure(self) -> float:
        """As in CompuCell3D, this and the tensions are positive above the target."""
        return 2 * self.lambdaVolume * (self.volume - self.targetVolume)

    @property
    def surfaceTension(self) -> float:
        return float(2 * self.lambdaSurface * (self.surface - self.targetSurface))

    @property
    def clusterSurface(self) -> float:
        return float(world.call("clusterSurface", id_of(self)))

    @property
    def clusterSurfaceTension(self) -> float:
        return 2 * self.lambdaClusterSurface * (self.clusterSurface - self.targetClusterSurface)

    @property
    def extraAttribPtr(self) -> CellG:
        """What a plugin's accessor takes."""
        return self

    @property
    def ecc(self) -> float:
        """The eccentricity of its ellipse."""
        principal, _ = world.call("shape", self.id)
        if len(principal) != 2:
            world.refuse("cell.ecc in 3D")
        return math.sqrt(1 - max(0, principal[0]) / principal[1]) if principal[1] > 0 else 0.0

    @property
    def connectivityOn(self) -> bool:
        return bool(self._kept.get("connectivityOn"))

    @connectivityOn.setter
    def connectivityOn(self, is_on: bool) -> None:
        """Off, the cell follows its type."""
        self._kept["connectivityOn"] = is_on
        if CONNECTIVITY in world.model.cell_values:
            world.later("setValue", self.id, CONNECTIVITY, 1 if is_on else None)
        elif is_on:
            world.warn_once("cell.connectivityOn has no effect, as in CompuCell3D: the XML has no ConnectivityGlobal.")

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy of a cell is the cell itself, also in a continued run."""
        return (cell_with_id, (self.id,))

    def __repr__(self) -> str:
        return f"<cell {self.id}>"


def cell_with_id(cell_id: int) -> CellG:
    return world.cells.get(cell_id) or CellG(cell_id, GRAVE)


def id_of(cell: CellG | None) -> int:
    """0 for the medium."""
    if cell is None:
        return 0
    if not isinstance(cell, CellG):
        raise TypeError(f"expected a cell or None, not {cell!r}")
    if not cell._row:
        raise RuntimeError(f"cell {cell.id} no longer exists: it has lost its last site, or was given none in its step")
    return cell.id


def new_cell(type_id: int = 0) -> CellG:
    world.type_name(type_id)
    cell_id = world.call("newCell", type_id)
    unplaced.append(world.cells[cell_id])
    return world.cells[cell_id]


#: The cells made in this step, which may have no site yet.
unplaced: list[CellG] = []


def drop_empty_cells() -> None:
    for cell in unplaced:
        if cell.volume == 0 and cell._row:
            world.call("dropCell", cell.id)
            world.warn_once("a new cell was given no site in its step, and is dropped.")
    unplaced.clear()


#: Each with its module, and its column if it has one.
PARAMETERS: dict[str, tuple[str, int | None]] = {
    "targetVolume": ("Volume", TARGET_VOLUME),
    "lambdaVolume": ("Volume", TARGET_VOLUME + 1),
    "targetSurface": ("Surface", TARGET_SURFACE),
    "lambdaSurface": ("Surface", TARGET_SURFACE + 1),
    "targetClusterSurface": ("ClusterSurface", None),
    "lambdaClusterSurface": ("ClusterSurface", None),
    "lambdaVecX": ("ExternalPotential", VECTOR),
    "lambdaVecY": ("ExternalPotential", VECTOR + 1),
    "lambdaVecZ": ("ExternalPotential", VECTOR + 2),
}


def define_parameters() -> None:
    """Which of them act depends on the model."""
    for name, (module, column) in PARAMETERS.items():
        if module not in world.model.by_cell:
            setattr(CellG, name, _idle_parameter(name, module))
        else:
            setattr(CellG, name, _module_parameter(name, module) if column is None else _parameter(name, column))
    for name in LACKING:
        setattr(CellG, name, _lacking(name))


world.make_cell = CellG
