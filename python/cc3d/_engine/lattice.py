"""The owners of the sites, and the concentrations. A few sites are asked for one by one, and many all at once."""

from __future__ import annotations

import math
from array import array
from math import floor
from typing import Any

from .cell import CellG, id_of
from .names import Partial, np
from .points import Point3D, place_of, places_of
from .world import world

#: A call for one site takes about as long as this many sites take in bulk.
SITES_PER_CALL = 10_000


class SiteArray(Partial):
    def __init__(self) -> None:
        self._values: array[Any] | None = None
        #: Until then, some of them by their place.
        self._some: dict[float, Any] = {}
        self._uses = 0

    def _forget(self) -> None:
        self._values = None
        self._some = {}
        self._uses = 0

    def _is_worth_fetching(self, uses: int = 1) -> bool:
        """Once the single calls have cost as much as the whole array would."""
        self._uses += uses
        return self._uses * SITES_PER_CALL > math.prod(world.model.size)

    def getDim(self) -> Point3D:
        return Point3D(*world.model.size)

    def get(self, point: Point3D) -> Any:
        return self[point]

    def set(self, point: Point3D, value: Any) -> None:
        self[point] = value

    def _read(self, index: Any) -> Any:
        raise NotImplementedError

    def __getitem__(self, index: Any) -> Any:
        """The common case is spelt out for speed: the point lies well within the lattice, and its value is here."""
        x, y, z = index
        try:
            x, y, z = floor(x + 0.5), floor(y + 0.5), floor(z + 0.5)
        except TypeError:
            return self._read(index)
        nx, ny, nz = world.model.size
        if 0 <= x < nx and 0 <= y < ny and 0 <= z < nz:
            values = self._values
            value = self._some.get(x + nx * (y + ny * z)) if values is None else values[x + nx * (y + ny * z)]
            if value is not None:
                return value
        return self._read(index)

    def __setitem__(self, index: Any, value: Any) -> None:
        raise NotImplementedError


class CellField(SiteArray):
    """None is the medium, and also what lies beyond a wall."""

    def _renew(self) -> None:
        """If it was fetched in the last step, it is fetched at its first use in this one."""
        was_fetched = self._values is not None
        self._forget()
        if was_fetched:
            self._uses = math.prod(world.model.size)

    def __getitem__(self, index: Any) -> CellG | None:
        return world.cells.get(SiteArray.__getitem__(self, index))

    def _read(self, index: Any) -> Any:
        place = place_of(index)
        if place is None:
            return 0
        if self._values is None and self._is_worth_fetching():
            self._values = array("i", world.call("owners"))
        return world.call("owner", place) if self._values is None else self._values[place]

    def __setitem__(self, index: Any, cell: CellG | None) -> None:
        self._give(places_of(index), cell)

    def _give(self, places: list[int], cell: CellG | None) -> None:
        owner = id_of(cell)
        world.later("give", owner, places)
        world.is_stale = True
        neighbours.forget()
        if self._values is not None:
            for place in places:
                self._values[place] = owner

    def __reduce__(self) -> str:
        return "cell_field"


class Neighbours:
    """For each cell: a neighbour's id and the area that they share, in turn."""

    def __init__(self) -> None:
        self._lists: dict[int, list[Any]] = {}

    def forget(self) -> None:
        self._lists = {}

    def of(self, cell: CellG) -> list[Any]:
        cell_id = id_of(cell)
        if cell_id not in self._lists:
            if 4 * len(self._lists) > len(world.cells):
                self._lists = dict(world.call("allNeighbours"))
            else:
                self._lists[cell_id] = world.call("neighbours", cell_id)
        return self._lists[cell_id]


class ConcentrationField(SiteArray):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name
        self._is_changed = False
        world.before_sending.append(self._upload)
        #: The values at the cells' centres are asked for once in a step, and not after the field has been changed.
        self._wants_centres = True
        world.after_sweep.append(self._renew)

    def _renew(self) -> None:
        self._forget()
        self._wants_centres = True

    def _is_worth_fetching(self, uses: int = 1) -> bool:
        return (self.name, "whole") in world.fields_at_hand or super()._is_worth_fetching(uses)

    def _read(self, index: Any) -> Any:
        try:
            place = place_of(index)
        except TypeError:
            if not any(isinstance(part, slice) for part in index):
                raise
            return self._as_numpy()[index].copy()
        if place is None:
            return 0.0
        if self._values is None and self._wants_centres and (self.name, "whole") not in world.fields_at_hand:
            self._fetch_centres()
            if place in self._some:
                return self._some[place]
        if self._values is None and not self._is_worth_fetching():
            return float(world.call("concentration", self.name, place))
        return self._fetch()[place]

    def __setitem__(self, index: Any, value: Any) -> None:
        if getattr(value, "ndim", 0):
            self._as_numpy()[index] = value
            self._is_changed = True
            return
        if not math.isfinite(value):
            raise ValueError(f"{self.name} cannot be set to {value}")
        places = places_of(index)
        if self._values is None and not self._is_worth_fetching(len(places)):
            self._wants_centres = False
            for place in places:
                self._some.pop(place, None)
                world.later("setConcentration", self.name, place, value)
            return
        values = self._fetch()
        self._is_changed = True
        for place in places:
            values[place] = value

    def _fetch_part(self, part: str) -> array[float]:
        world.fields_fetched[self.name] = part
        values = world.fields_at_hand.pop((self.name, part), None)
        return array("d", world.call("field", self.name, part) if values is None else values)

    def _fetch(self) -> array[float]:
        if self._values is None:
            self._values = self._fetch_part("whole")
        return self._values

    def _fetch_centres(self) -> None:
        """Most scripts read a field nowhere else."""
        pairs = self._fetch_part("centres")
        self._some = dict(zip(pairs[::2], pairs[1::2]))
        self._wants_centres = False

    def _as_numpy(self) -> Any:
        return np.frombuffer(self._fetch()).reshape(world.model.size, order="F")

    def _upload(self) -> None:
        if self._is_changed:
            world.upload(self.name, self._fetch().tobytes())
        self._is_changed = False

    def _hand_over(self) -> None:
        """Before simpipe changes the field itself."""
        self._upload()
        self._forget()
        self._wants_centres = False
        world.fields_at_hand.pop((self.name, "whole"), None)

    def __reduce__(self) -> tuple[Any, ...]:
        return (concentration_field, (self.name,))


_fields: dict[str, ConcentrationField] = {}


def concentration_field(name: str) -> ConcentrationField:
    if name not in world.model.fields:
        raise KeyError(f"there is no field {name!r}; the XML has {world.model.fields}")
    if name not in _fields:
        _fields[name] = ConcentrationField(name)
    return _fields[name]


cell_field = CellField()
neighbours = Neighbours()
world.after_moves += [cell_field._forget, neighbours.forget]
world.after_sweep += [cell_field._renew, neighbours.forget]
