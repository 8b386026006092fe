"""Finding, making, moving and removing cells."""

from __future__ import annotations

import itertools
from collections.abc import Container, Iterator
from copy import deepcopy
from typing import Any

from .._engine import plugins
from .._engine.cell import PARAMETERS, CellG, id_of, new_cell
from .._engine.lattice import cell_field
from .._engine.lists import (
    CellInventory,
    CellList,
    CellListsByType,
    ClusterList,
    Compartments,
    NeighborList,
    compartments_of,
)
from .._engine.points import Neighbor, PixelData, Point3D, place_of, places_of
from .._engine.world import world


class PixelList(list[PixelData]):
    def number_of_pixels(self) -> int:
        return len(self)

    numberOfPixels = number_of_pixels


def _pixels(points: list[list[int]]) -> PixelList:
    return PixelList(PixelData(Point3D(*point)) for point in sorted(points))


def _give(points: list[Any], cell: CellG | None) -> None:
    cell_field._give([place for point in points for place in places_of(point)], cell)


class CellMethods:
    CC3D_FORMAT = 0
    TUPLE_FORMAT = 1

    cell_field = cell_field
    cell_list = CellList()
    cell_list_by_type = CellListsByType()
    cluster_list = clusters = ClusterList()
    inventory = CellInventory()

    @property
    def dim(self) -> Point3D:
        return cell_field.getDim()

    def fetch_cell_by_id(self, cell_id: int) -> CellG | None:
        return self.inventory.attemptFetchingCellById(cell_id)

    attemptFetchingCellById = fetch_cell_by_id

    @staticmethod
    def get_type_name_by_cell(cell: CellG | None) -> str:
        return world.type_name(cell.type if cell else 0)

    def get_cluster_cells(self, cluster_id: int) -> Compartments:
        return compartments_of(cluster_id)

    def reassign_cluster_id(self, cell: CellG, cluster_id: int) -> None:
        self.inventory.reassignClusterId(cell, cluster_id)

    def get_cell_neighbor_data_list(self, cell: CellG) -> NeighborList:
        return NeighborList.of(cell)

    def are_cells_different(self, cell1: CellG | None, cell2: CellG | None) -> bool:
        return cell1 is not cell2

    def new_cell(self, cell_type: int = 0) -> CellG:
        return new_cell(cell_type)

    def delete_cell(self, cell: CellG) -> None:
        _give(world.call("sites", id_of(cell)), None)

    def merge_cells(self, source_cell: CellG, destination_cell: CellG) -> None:
        _give(world.call("sites", id_of(source_cell)), destination_cell)

    def move_cell(self, cell: CellG, shift_vector: Any) -> None:
        """Sites that would leave the lattice are lost, also at a periodic side."""
        before = {tuple(point) for point in world.call("sites", id_of(cell))}
        shifted = (Point3D(*(a + int(b) for a, b in zip(point, shift_vector))) for point in before)
        after = {tuple(point) for point in shifted if self.check_if_in_the_lattice(point)}
        _give(sorted(after), cell)
        _give(sorted(before - after), None)

    def build_wall(self, cell_type: int) -> None:
        cell = new_cell(cell_type) if cell_type else None
        for axis, length in enumerate(world.model.size):
            for side in (0, length - 1) if length > 1 else ():
                cell_field[tuple(side if each == axis else slice(None) for each in range(3))] = cell

    def destroy_wall(self) -> None:
        self.build_wall(0)

    def clone_attributes(
        self, source_cell: CellG, target_cell: CellG, no_clone_key_dict_list: Container[Any] | None = None
    ) -> None:
        for name in (*PARAMETERS, "type", "fluctAmpl"):
            setattr(target_cell, name, getattr(source_cell, name))
        for key, value in source_cell.dict.items():
            if key not in (no_clone_key_dict_list or ()):
                target_cell.dict[key] = deepcopy(value)
        for module, kind in plugins.PLUGINS.items():
            if module in world.model.modules and hasattr(kind, "_clone"):
                kind()._clone(source_cell, target_cell)

    def every_pixel(self, step_x: int = 1, step_y: int = 1, step_z: int = 1) -> Iterator[tuple[int, int, int]]:
        nx, ny, nz = world.model.size
        return itertools.product(range(0, nx, step_x), range(0, ny, step_y), range(0, nz, step_z))

    every_pixel_with_steps = every_pixel

    def check_if_in_the_lattice(self, pt: Point3D) -> bool:
        return all(0 <= coordinate < length for coordinate, length in zip(pt, world.model.size))

    def get_cell_pixel_list(self, cell: CellG) -> PixelList:
        return _pixels(world.call("sites", id_of(cell)))

    def get_cell_boundary_pixel_list(self, cell: CellG, neighbor_order: int = -1) -> PixelList:
        order = neighbor_order if neighbor_order > 0 else world.model.boundary_order
        return _pixels(world.call("boundarySites", id_of(cell), order))

    def get_copy_of_cell_pixels(self, cell: CellG, format: int = CC3D_FORMAT) -> list[Any]:
        return [tuple(each.pixel) if format else each.pixel for each in self.get_cell_pixel_list(cell)]

    def get_copy_of_cell_boundary_pixels(self, cell: CellG, format: int = CC3D_FORMAT) -> list[Any]:
        return [tuple(each.pixel) if format else each.pixel for each in self.get_cell_boundary_pixel_list(cell)]

    def get_pixel_neighbors_based_on_neighbor_order(
        self, pixel: Point3D, neighbor_order: int = 1
    ) -> Iterator[Neighbor]:
        place = place_of(pixel)
        around = [] if place is None else world.call("sitesAround", place, neighbor_order)
        return (Neighbor(Point3D(*point), distance) for point, distance in around)
