"""The plugins whose values a steppable sets cell by cell."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

from .cell import CellG, id_of
from .lattice import cell_field
from .links import ElasticityTrackerPlugin, FocalPointPlasticityPlugin
from .lists import compartments_of
from .names import Partial
from .points import PixelData, Point3D
from .secretor import FieldSecretor
from .world import world


class ChemotaxisData(Partial):
    """A cell's own response to a field. While its lambda is 0 the cell follows its type, as in CompuCell3D."""

    def __init__(self, cell: CellG, field: str) -> None:
        self._cell = cell
        self._field = field
        self._lambda = 0.0
        #: The name of the coefficient that was set last, and its value.
        self._saturation: tuple[str, float] | None = None
        self._towards: list[int] = []

    def getLambda(self) -> float:
        return self._lambda

    def setLambda(self, value: float) -> None:
        was_own, self._lambda = self._lambda != 0, float(value)
        if was_own and value != 0:
            self._set("Lambda", self._lambda)
        else:
            self._publish()

    def setSaturationCoef(self, value: float) -> None:
        self._saturate("SaturationCoef", value)

    def setSaturationLinearCoef(self, value: float) -> None:
        self._saturate("SaturationLinearCoef", value)

    def setLogScaledCoef(self, value: float) -> None:
        self._saturate("LogScaledCoef", value)

    def assignChemotactTowardsVectorTypes(self, types: Iterable[int]) -> None:
        self._towards = list(types)
        self._publish()

    def getChemotactTowardsVectorTypes(self) -> list[int]:
        return list(self._towards)

    def setChemotactTowards(self, names: str) -> None:
        self.assignChemotactTowardsVectorTypes(world.model.types[name.strip()] for name in names.split(","))

    def __setattr__(self, name: str, value: Any) -> None:
        if not name.startswith("_"):
            world.refuse(f"assigning ChemotaxisData.{name}")
        super().__setattr__(name, value)

    def _saturate(self, name: str, value: float) -> None:
        self._saturation = (name, float(value))
        self._publish()

    def _set(self, key: str, value: float | None) -> None:
        world.later("setValue", id_of(self._cell), f"Chemotaxis.{self._field}.{key}", value)

    def _publish(self) -> None:
        values = {"Lambda": self._lambda}
        for name, type_id in world.model.types.items():
            values[f"Towards.{name}"] = float(not self._towards or type_id in self._towards)
        for name in ("SaturationCoef", "SaturationLinearCoef", "LogScaledCoef"):
            is_own = self._saturation is not None and self._saturation[0] == name
            if self._lambda and not is_own and self._type_has(name):
                world.refuse(f"a cell's own chemotaxis without the {name} of its type")
            self._set(name, self._saturation[1] if self._saturation and is_own and self._lambda else None)
        for key, value in values.items():
            self._set(key, value if self._lambda else None)

    def _type_has(self, name: str) -> bool:
        self._set(name, None)
        return world.call("value", self._cell.id, f"Chemotaxis.{self._field}.{name}") is not None


class ChemotaxisPlugin(Partial):
    def addChemotaxisData(self, cell: CellG, field: str) -> ChemotaxisData:
        if f"Chemotaxis.{field}.Lambda" not in world.model.cell_values:
            raise RuntimeError(f'the Chemotaxis plugin of the XML has no <ChemicalField Name="{field}"/>')
        return self._responses(cell).setdefault(field, ChemotaxisData(cell, field))

    def getChemotaxisData(self, cell: CellG, field: str) -> ChemotaxisData | None:
        return self._responses(cell).get(field)

    def getFieldNamesWithChemotaxisData(self, cell: CellG) -> list[str]:
        return list(self._responses(cell))

    @staticmethod
    def _responses(cell: CellG) -> dict[str, ChemotaxisData]:
        responses: dict[str, ChemotaxisData] = cell._kept.setdefault("chemotaxis", {})
        return responses

    def _clone(self, source: CellG, target: CellG) -> None:
        for field, response in self._responses(source).items():
            copy = self.addChemotaxisData(target, field)
            vars(copy).update(vars(response), _cell=target)
            copy._publish()


class LengthConstraintPlugin(Partial):
    """A cell whose lambda is 0 follows its type."""

    def setLengthConstraintData(self, cell: CellG, strength: float = 0, target: float = 0, minor: float = 0) -> None:
        values = cell._kept["length"] = (float(strength), float(target), float(minor))
        for name, value in zip(("lambdaLength", "targetLength", "minorTargetLength"), values):
            world.later("setParameter", id_of(cell), name, value if strength else None)

    def getLambdaLength(self, cell: CellG) -> float:
        return self._values(cell)[0]

    def getTargetLength(self, cell: CellG) -> float:
        return self._values(cell)[1]

    def getMinorTargetLength(self, cell: CellG) -> float:
        return self._values(cell)[2]

    @staticmethod
    def _values(cell: CellG) -> Sequence[float]:
        values: Sequence[float] = cell._kept.get("length", (0.0, 0.0, 0.0))
        return values

    def _clone(self, source: CellG, target: CellG) -> None:
        self.setLengthConstraintData(target, *self._values(source))


class Densities(Partial):
    """A module's values for each cell, by name or by index. None is the medium."""

    module = ""

    def _names(self) -> list[str]:
        return [name for name in world.model.cell_values if name.startswith(f"{self.module}.")]

    def _name(self, key: str | int) -> str:
        return f"{self.module}.{key}" if isinstance(key, str) else self._names()[key]

    def _get(self, cell: CellG | None, key: str | int) -> float:
        name = self._name(key)
        return float(world.call("value", id_of(cell), name) if cell else world.call("mediumValue", name))

    def _set(self, cell: CellG | None, key: str | int, value: float) -> None:
        if self.module == "AdhesionFlex" and world.mcs <= 0:
            world.warn_once(
                "adhesion densities that are set before the first sweep hold here. "
                "CompuCell3D 4.8 puts those of the XML back."
            )
        if cell:
            world.call("setValue", id_of(cell), self._name(key), float(value))
        else:
            world.call("set", self._name(key).replace(".", f".{world.type_name(0)}.", 1), float(value))

    def _get_all(self, cell: CellG | None) -> tuple[float, ...]:
        return tuple(self._get(cell, index) for index in range(len(self._names())))

    def _set_all(self, cell: CellG | None, values: Iterable[float]) -> None:
        for index, value in enumerate(values):
            self._set(cell, index, value)

    def _clone(self, source: CellG, target: CellG) -> None:
        self._set_all(target, self._get_all(source))


class AdhesionFlexPlugin(Densities):
    module = "AdhesionFlex"
    getAdhesionMoleculeDensity = getAdhesionMoleculeDensityByIndex = Densities._get
    setAdhesionMoleculeDensity = setAdhesionMoleculeDensityByIndex = Densities._set
    getAdhesionMoleculeDensityVector = Densities._get_all
    setAdhesionMoleculeDensityVector = assignNewAdhesionMoleculeDensityVector = Densities._set_all

    def getMediumAdhesionMoleculeDensity(self, key: str | int) -> float:
        return self._get(None, key)

    def setMediumAdhesionMoleculeDensity(self, key: str | int, value: float) -> None:
        self._set(None, key, value)

    def getMediumAdhesionMoleculeDensityVector(self) -> tuple[float, ...]:
        return self._get_all(None)

    def setMediumAdhesionMoleculeDensityVector(self, values: Iterable[float]) -> None:
        self._set_all(None, values)

    getMediumAdhesionMoleculeDensityByIndex = getMediumAdhesionMoleculeDensity
    setMediumAdhesionMoleculeDensityByIndex = setMediumAdhesionMoleculeDensity
    assignNewMediumAdhesionMoleculeDensityVector = setMediumAdhesionMoleculeDensityVector


class ContactLocalProductPlugin(Densities):
    module = "ContactLocalProduct"
    getJVecValue = getCadherinConcentration = Densities._get
    setJVecValue = setCadherinConcentration = Densities._set
    getCadherinConcentrationVec = Densities._get_all
    setCadherinConcentrationVec = Densities._set_all


class ContactMultiCadPlugin(Densities):
    """Scripts reach a cell's cadherins as `plugin.getContactMultiCadDataAccessorPtr().get(cell.extraAttribPtr)`."""

    module = "ContactMultiCad"

    def getContactMultiCadDataAccessorPtr(self) -> ContactMultiCadPlugin:
        return self

    def get(self, cell: CellG) -> ContactMultiCadData:
        return ContactMultiCadData(cell)

    def _clone(self, source: CellG, target: CellG) -> None:
        """CompuCell3D leaves them out."""


class ContactMultiCadData(Partial):
    def __init__(self, cell: CellG) -> None:
        self._cell = cell

    def getValue(self, index: int) -> float:
        return ContactMultiCadPlugin()._get(self._cell, index)

    def assignValue(self, index: int, value: float) -> None:
        ContactMultiCadPlugin()._set(self._cell, index, value)


class ClusterSurfacePlugin(Partial):
    def setTargetAndLambdaClusterSurface(self, cell: CellG, target: float, strength: float) -> None:
        for compartment in compartments_of(cell.clusterId):
            for name, value in (("targetClusterSurface", target), ("lambdaClusterSurface", strength)):
                setattr(compartment, name, value)


class ConnectivityGlobalPlugin(Partial):
    def setConnectivityStrength(self, cell: CellG, strength: float) -> None:
        cell._kept["connectivityStrength"] = float(strength)
        cell.connectivityOn = bool(strength)

    def getConnectivityStrength(self, cell: CellG) -> float:
        return float(cell._kept.get("connectivityStrength", 0))

    def _clone(self, source: CellG, target: CellG) -> None:
        self.setConnectivityStrength(target, self.getConnectivityStrength(source))


class MomentOfInertiaPlugin(Partial):
    def getSemiaxes(self, cell: CellG) -> tuple[float, ...]:
        """Of the ellipsoid with the same moments, shortest first. In 2D the middle one is 0."""
        principal, _ = world.call("shape", id_of(cell))
        factor = 5 if len(principal) == 3 else 4
        axes = [math.sqrt(factor * max(0, spread) / cell.volume) for spread in principal]
        return tuple(axes) if len(axes) == 3 else (axes[0], 0.0, axes[-1])


class PixelTrackerPlugin(Partial):
    def getMediumPixelSet(self) -> list[PixelData]:
        nx, ny, nz = world.model.size
        points = ((x, y, z) for x in range(nx) for y in range(ny) for z in range(nz))
        return [PixelData(Point3D(*point)) for point in points if cell_field[point] is None]


class SecretionPlugin(Partial):
    def getFieldSecretor(self, name: str) -> FieldSecretor:
        return FieldSecretor(name)


PLUGINS: dict[str, type[Partial]] = {
    each.__name__.removesuffix("Plugin"): each
    for each in (
        AdhesionFlexPlugin,
        ChemotaxisPlugin,
        ClusterSurfacePlugin,
        ConnectivityGlobalPlugin,
        ContactLocalProductPlugin,
        ContactMultiCadPlugin,
        ElasticityTrackerPlugin,
        FocalPointPlasticityPlugin,
        LengthConstraintPlugin,
        MomentOfInertiaPlugin,
        PixelTrackerPlugin,
        SecretionPlugin,
    )
}


def plugin_of(module: str) -> Partial:
    """Of a module that has no class here, every call is refused."""
    kind: type[Partial] = PLUGINS.get(module) or type(f"{module}Plugin", (Partial,), {})
    return kind()
