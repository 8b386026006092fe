"""Coordinates, and the places of sites in arrays where x runs fastest."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from .world import world


class Point3D:
    __slots__ = ("x", "y", "z")

    def __init__(self, x: Any = 0, y: Any = 0, z: Any = 0) -> None:
        self.x, self.y, self.z = x if hasattr(x, "__iter__") else (x, y, z)

    def __iter__(self) -> Iterator[Any]:
        return iter((self.x, self.y, self.z))

    def __getitem__(self, axis: int) -> Any:
        return (self.x, self.y, self.z)[axis]

    def __len__(self) -> int:
        return 3

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Point3D) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return f"({self.x},{self.y},{self.z})"

    def to_tuple(self) -> tuple[Any, ...]:
        return tuple(self)


class PixelData(NamedTuple):
    pixel: Point3D


class Neighbor(NamedTuple):
    pt: Point3D
    distance: float


def whole(coordinate: float) -> int:
    """Halves go away from 0, as in C."""
    return int(coordinate + 0.5) if coordinate >= 0 else -int(0.5 - coordinate)


def place_of(point: Any) -> int | None:
    """Of the nearest site, wrapped across periodic sides. Beyond a wall there is none."""
    size = world.model.size
    place = 0
    for axis in (2, 1, 0):
        coordinate = whole(point[axis])
        if not (0 <= coordinate < size[axis] or world.model.periodic[axis]):
            return None
        place = place * size[axis] + coordinate % size[axis]
    return place


def places_of(index: Any) -> list[int]:
    """Those that an assignment reaches. A single coordinate wraps, as in CompuCell3D, and a slice ends at the side."""
    nx, ny, _ = world.model.size
    if len(index) != 3:
        raise IndexError("give three coordinates, as in field[x, y, z]")
    xs, ys, zs = (_span(part, length) for part, length in zip(index, world.model.size))
    return [x + nx * (y + ny * z) for z in zs for y in ys for x in xs]


def _span(part: Any, length: int) -> range:
    if not isinstance(part, slice):
        coordinate = whole(part) % length
        return range(coordinate, coordinate + 1)
    ends = (None if end is None else round(end) for end in (part.start, part.stop, part.step))
    return range(*slice(*ends).indices(length))
