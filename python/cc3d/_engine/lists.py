"""Lists of cells, clusters and neighbours. A loop over one passes over the cells that die on the way."""

from __future__ import annotations

import functools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Optional

from .cell import CellG, id_of
from .lattice import neighbours
from .names import Partial
from .world import world


class CellList:
    """It follows the run. In order of id."""

    def __init__(self, types: tuple[int, ...] | None = None) -> None:
        self._types = types

    def _cells(self) -> list[CellG]:
        world.refresh()
        if self._types is None:
            return list(world.cells.values())
        table, types = world.table, set(map(float, self._types))
        return [cell for cell in world.cells.values() if table[cell._row] in types]

    def __iter__(self) -> Iterator[CellG]:
        for cell in self._cells():
            if world.is_stale:
                world.refresh()
            if cell._row:
                yield cell

    def __len__(self) -> int:
        world.refresh()
        return len(world.cells if self._types is None else self._cells())


class CellListsByType:
    """In CompuCell3D 3 this was itself a list, of the types that it had last been called with."""

    def __call__(self, *types: int) -> CellList:
        return CellList(types)

    def __len__(self) -> int:
        world.refuse("CompuCell3D 3's use of self.cell_list_by_type without types")

    def __bool__(self) -> bool:
        return True


class Compartments(list[CellG]):
    def size(self) -> int:
        return len(self)


@functools.lru_cache(maxsize=1)
def _clusters_after(_news_count: int) -> dict[int, list[CellG]]:
    """Scripts ask for the cluster of each cell in turn, so they are sorted out once for each news of the cells."""
    clusters: dict[int, list[CellG]] = {}
    for cell in world.cells.values():
        clusters.setdefault(cell.clusterId, []).append(cell)
    return clusters


def _clusters() -> dict[int, list[CellG]]:
    world.refresh()
    return _clusters_after(world.news_count)


def compartments_of(cluster_id: int) -> Compartments:
    return Compartments(_clusters().get(cluster_id, ()))


class ClusterList:
    def __iter__(self) -> Iterator[Compartments]:
        clusters = _clusters()
        return (Compartments(clusters[cluster_id]) for cluster_id in sorted(clusters))

    def __len__(self) -> int:
        return len(_clusters())


class NeighborList(list[tuple[Optional[CellG], float]], Partial):
    """Each neighbour with the area that it shares with the cell. None is the medium."""

    @staticmethod
    def of(cell: CellG) -> NeighborList:
        numbers = neighbours.of(cell)
        return NeighborList(zip(map(world.cells.get, numbers[::2]), numbers[1::2]))

    def common_surface_area_by_type(self) -> dict[int, float]:
        areas: dict[int, float] = defaultdict(int)
        for cell, area in self:
            areas[cell.type if cell else 0] += area
        return areas

    def common_surface_area_with_cell_types(self, cell_type_list: Iterable[int]) -> float:
        areas = self.common_surface_area_by_type()
        return sum(areas[each] for each in set(cell_type_list))

    def neighbor_count_by_type(self) -> dict[int, int]:
        counts: dict[int, int] = defaultdict(int)
        for cell, _ in self:
            counts[cell.type if cell else 0] += 1
        return counts


class CellInventory(Partial):
    def attemptFetchingCellById(self, cell_id: int) -> CellG | None:
        world.refresh()
        return world.cells.get(cell_id)

    def getClusterCells(self, cluster_id: int) -> Compartments:
        return compartments_of(cluster_id)

    def reassignClusterId(self, cell: CellG, cluster_id: int) -> bool:
        world.call("setCluster", id_of(cell), cluster_id)
        return True

    def getSize(self) -> int:
        return len(CellList())
