"""Distances. An invariant one is to the nearest periodic image."""

from __future__ import annotations

import math
from typing import Any

from .._engine.cell import CellG
from .._engine.names import np
from .._engine.points import Point3D
from .._engine.world import world


def _centre(cell: CellG) -> tuple[float, float, float]:
    return (cell.xCOM, cell.yCOM, cell.zCOM)


def _between(start: Any, end: Any, periodic: list[bool] | None = None) -> list[float]:
    parts = [float(end[axis] - start[axis]) for axis in range(3)]
    for axis, side in enumerate(world.model.sides):
        if periodic and periodic[axis]:
            parts[axis] -= side * math.floor(parts[axis] / side + 0.5)
    return parts


class GeometryMethods:
    @staticmethod
    def vector_norm(vec: Any) -> float:
        return math.hypot(*vec)

    def distance_vector(self, p1: Any, p2: Any) -> Any:
        return np.array(_between(p1, p2))

    def invariant_distance_vector(self, p1: Any, p2: Any) -> Any:
        return np.array(_between(p1, p2, world.model.periodic))

    def unconditional_invariant_distance_vector(self, p1: Any, p2: Any) -> Any:
        return np.array(_between(p1, p2, [True, True, True]))

    invariant_distance_vector_integer = invariant_distance_vector
    unconditional_invariant_distance_vector_integer = unconditional_invariant_distance_vector

    def distance(self, p1: Any, p2: Any) -> float:
        return math.hypot(*_between(p1, p2))

    def invariant_distance(self, p1: Any, p2: Any) -> float:
        return math.hypot(*_between(p1, p2, world.model.periodic))

    def distance_vector_between_cells(self, cell1: CellG, cell2: CellG) -> Any:
        return self.distance_vector(_centre(cell1), _centre(cell2))

    def invariant_distance_vector_between_cells(self, cell1: CellG, cell2: CellG) -> Any:
        return self.invariant_distance_vector(_centre(cell1), _centre(cell2))

    def distance_between_cells(self, cell1: CellG, cell2: CellG) -> float:
        return self.distance(_centre(cell1), _centre(cell2))

    def invariant_distance_between_cells(self, cell1: CellG, cell2: CellG) -> float:
        return self.invariant_distance(_centre(cell1), _centre(cell2))

    def point_3d_to_numpy(self, pt: Point3D) -> Any:
        return np.array(list(pt), dtype=float)

    point3DToNumpy = point_3d_to_numpy

    def numpy_to_point_3d(self, array: Any) -> Point3D:
        return Point3D(*map(int, array))

    def point3d_to_tuple(self, pt: Point3D) -> tuple[Any, ...]:
        return tuple(pt)

    def cartesian_2_hex(self, coords: Any) -> Point3D:
        """The centre of a site of the hexagonal lattice."""
        return Point3D(*world.call("hexagonalPosition", *map(int, coords)))

    def hex_2_cartesian(self, coords: Any) -> Point3D:
        return Point3D(*world.call("hexagonalSite", list(coords)))

    hex_2_cartesian_python = hex_2_cartesian
