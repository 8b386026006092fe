"""Fields that a project fills for its pictures. Each becomes a column of the dump."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from typing import Any, Callable, NamedTuple

from .cell import CellG
from .lattice import cell_field, concentration_field
from .names import np
from .points import whole
from .world import world

ZERO = (0.0, 0.0, 0.0)


class SiteField:
    """A NumPy array, indexed by x, y and z, and for a vector by its component."""

    def __init__(self, components: tuple[int, ...]) -> None:
        self._components = components
        self._values: Any = None

    @property
    def _array(self) -> Any:
        # A steppable may create the field before the lattice exists.
        if self._values is None:
            self._values = np.zeros((*world.model.size, *self._components))
        return self._values

    @staticmethod
    def _index(index: Any) -> Any:
        is_tuple = isinstance(index, tuple)
        return tuple(whole(part) if isinstance(part, float) else part for part in index) if is_tuple else index

    def __getitem__(self, index: Any) -> Any:
        return self._array[self._index(index)]

    def __setitem__(self, index: Any, value: Any) -> None:
        self._array[self._index(index)] = value

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._array, name)

    def __array__(self, *_: object, **__: object) -> Any:
        return self._array

    def clear(self) -> None:
        self._array.fill(0)

    def columns(self, name: str) -> Iterator[tuple[str, bytes]]:
        if not self._components:
            yield f"field.{name}", self._array.tobytes(order="F")
            return
        for axis, letter in enumerate("xyz"):
            yield f"field.{name}_{letter}", self._array[..., axis].tobytes(order="F")


class CellLevelField:
    """A number or a vector for each cell; 0 until it is set."""

    def __init__(self, is_vector: bool) -> None:
        self._is_vector = is_vector
        self._values: dict[int, Any] = {}

    def __getitem__(self, cell: CellG) -> Any:
        return np.array(self._values.get(cell.id, ZERO)) if self._is_vector else self._values.get(cell.id, 0.0)

    def __setitem__(self, cell: CellG, value: Any) -> None:
        self._values[cell.id] = [float(value[axis]) for axis in range(3)] if self._is_vector else float(value)

    def clear(self) -> None:
        self._values.clear()

    def columns(self, name: str) -> Iterator[tuple[str, bytes]]:
        values = [self._values.get(cell_id, ZERO if self._is_vector else 0.0) for cell_id in world.cells]
        if not self._is_vector:
            yield name, array("d", values).tobytes()
            return
        for axis, letter in enumerate("xyz"):
            yield f"{name}_{letter}", array("d", [value[axis] for value in values]).tobytes()


class Tracked(NamedTuple):
    """An entry of `cell.dict`, or an attribute, of the cells of some types or of all."""

    attribute: str
    function: Callable[[Any], Any] | None
    types: Sequence[int] | None

    def values(self) -> Iterator[tuple[CellG, Any]]:
        attribute, function, types = self
        for cell in world.cells.values():
            value = cell.dict[attribute] if attribute in cell.dict else getattr(cell, attribute, None)
            if value is not None and (not types or cell.type in types):
                yield cell, function(value) if function else value


extra_fields: dict[str, Any] = {}
tracked_fields: dict[str, Tracked] = {}


def field_named(name: str) -> Any:
    if name in extra_fields:
        return extra_fields[name]
    return cell_field if name.lower() in ("cell_field", "cellfield") else concentration_field(name)


def create_field(name: str, field: SiteField | CellLevelField) -> Any:
    return extra_fields.setdefault(name, field)


def columns() -> dict[str, bytes]:
    for name, tracked in tracked_fields.items():
        extra_fields[name].clear()
        for cell, value in tracked.values():
            extra_fields[name][cell] = value
    return dict(column for name, field in extra_fields.items() for column in field.columns(name))


class FieldFetcher:
    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return field_named(name)
