"""Division of cells, and of clusters. packages/engine/src/models/potts/python/mitosis.ts does the cutting."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import Any

from .._engine.cell import CellG, id_of
from .._engine.lists import compartments_of
from .._engine.names import Partial
from .._engine.world import world
from .base import SteppableBasePy


class MitosisSteppable(Partial):
    """Older scripts find the two cells of the last division here."""

    def __init__(self, divider: Divider) -> None:
        self.parentCell, self.childCell = divider.parent_cell, divider.child_cell


class Divider(SteppableBasePy):
    """To divide along the major axis is to cut parallel to it, so that the plane's normal is the short axis."""

    parent_cell: Any = None
    child_cell: Any = None
    mitosisSteppable = property(MitosisSteppable)
    _side = 0

    def set_parent_child_position_flag(self, flag: int) -> None:
        self._side = int(flag)

    def get_parent_child_position_flag(self) -> int:
        return self._side

    def update_attributes(self) -> None:
        """Follows each division."""

    def _divide(self, parents: Sequence[CellG], normal: str | list[float]) -> bool:
        children = world.call("divide", [id_of(cell) for cell in parents], normal, self._side)
        if not children:
            return False
        world.sites_moved()
        self.parent_cell, self.child_cell = parents[0], world.cells[children[0]]
        getattr(type(self), "updateAttributes", type(self).update_attributes)(self)
        return True


class MitosisSteppableBase(Divider):
    def update_attributes(self) -> None:
        self.child_cell.targetVolume = self.parent_cell.targetVolume
        self.child_cell.lambdaVolume = self.parent_cell.lambdaVolume

    def clone_parent_2_child(self) -> None:
        self.clone_attributes(self.parent_cell, self.child_cell)

    def divide_cell_random_orientation(self, cell: CellG) -> bool:
        return self._divide([cell], "random")

    def divide_cell_orientation_vector_based(self, cell: CellG, nx: float, ny: float, nz: float) -> bool:
        return self._divide([cell], [nx, ny, nz])

    def divide_cell_along_major_axis(self, cell: CellG) -> bool:
        return self._divide([cell], "short")

    def divide_cell_along_minor_axis(self, cell: CellG) -> bool:
        return self._divide([cell], "long")


class MitosisSteppableClustersBase(Divider):
    def clone_cluster_attributes(
        self,
        source_cell_cluster: Sequence[CellG],
        target_cell_cluster: Sequence[CellG],
        no_clone_key_dict_list: Container[Any] | None = None,
    ) -> None:
        for source, target in zip(source_cell_cluster, target_cell_cluster):
            self.clone_attributes(source, target, no_clone_key_dict_list)

    def clone_parent_cluster_2_child_cluster(self) -> None:
        parents, children = (compartments_of(cell.clusterId) for cell in (self.parent_cell, self.child_cell))
        self.clone_cluster_attributes(parents, children)

    def divide_cluster_random_orientation(self, cluster_id: int) -> bool:
        return self._divide(compartments_of(cluster_id), "random")

    def divide_cluster_orientation_vector_based(self, cluster_id: int, nx: float, ny: float, nz: float) -> bool:
        return self._divide(compartments_of(cluster_id), [nx, ny, nz])

    def divide_cluster_along_major_axis(self, cluster_id: int) -> bool:
        return self._divide(compartments_of(cluster_id), "short")

    def divide_cluster_along_minor_axis(self, cluster_id: int) -> bool:
        return self._divide(compartments_of(cluster_id), "long")
