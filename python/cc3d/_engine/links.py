"""Links between cells, and the two plugins that make them. A link's numbers are asked for when they are read."""

from __future__ import annotations

import builtins
from collections.abc import Sequence
from typing import Any

from .cell import CellG, cell_with_id, id_of
from .names import Partial
from .world import world

#: Each link's `dict`, by its id.
link_dicts: dict[int, dict[Any, Any]] = {}


def _heeded(kind: str, values: dict[str, Any]) -> dict[str, Any]:
    """Those that were given, and that CompuCell3D's energy would look at."""
    given = {name: value for name, value in values.items() if value is not None}
    if kind not in world.model.local_links:
        for name in ("lambda", "targetLength"):
            if given.pop(name, None) is not None:
                world.warn_once("a link's own lambda and length have no effect without <Local/>, as in CompuCell3D.")
    return given


def _value(name: str) -> Any:
    def write(link: Link, value: Any) -> None:
        link._assign({name: value})

    return property(lambda link: world.call("linkValue", link._id, name), write)


class Link(Partial):
    """`neighborAddress` is the other end, as seen from the cell whose list it came from."""

    lambdaDistance = lambdaLength = _value("lambda")
    targetDistance = targetLength = _value("targetLength")
    maxDistance = _value("maxLength")
    anchorPoint = _value("anchor")
    length = property(lambda link: world.call("linkValue", link._id, "length"))

    def __init__(self, described: Sequence[Any], seen_from: CellG | None = None) -> None:
        link_id, kind, first, second = described
        ends = (cell_with_id(first), cell_with_id(second) if second else None)
        is_initiator = seen_from is not ends[1] or seen_from is None
        vars(self).update(_id=link_id, _kind=kind, anchorId=link_id, cellPair=ends, isInitiator=is_initiator)
        vars(self).update(neighborAddress=ends[1 if is_initiator else 0])

    def __setattr__(self, name: str, value: Any) -> None:
        if not hasattr(Link, name):
            world.refuse(f"assigning a link's {name}")
        super().__setattr__(name, value)

    def _assign(self, values: builtins.dict[str, Any]) -> None:
        world.call("setLink", self._id, _heeded(self._kind, values))

    @property
    def dict(self) -> builtins.dict[Any, Any]:
        return link_dicts.setdefault(self._id, {})

    @property
    def tension(self) -> float:
        return float(2 * self.lambdaDistance * (self.length - self.targetDistance))

    def getObj0(self) -> Any:
        return self.cellPair[0]

    def getObj1(self) -> Any:
        return self.cellPair[1]

    def getOtherCell(self, cell: CellG) -> Any:
        return self.cellPair[1 if cell is self.cellPair[0] else 0]

    def getDistance(self) -> Any:
        return self.length

    def __getattr__(self, name: str) -> Any:
        """getLambdaDistance, setLambdaDistance and their like."""
        member = name[3:4].lower() + name[4:]
        if name.startswith("get") and (member in vars(Link) or member in vars(self)):
            return lambda: getattr(self, member)
        if name.startswith("set") and member in vars(Link):
            return lambda value: setattr(self, member, value)
        return super().__getattr__(name)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Link) and other._id == self._id

    def __hash__(self) -> int:
        return hash(self._id)


def links_of(kind: str, cell: CellG | None = None) -> list[Link]:
    """Without a cell, all of that kind."""
    return [Link(described, cell) for described in world.call("links", kind, id_of(cell))]


def link_between(kind: str, cell: CellG, other: CellG) -> Link | None:
    return next((link for link in links_of(kind, cell) if link.neighborAddress is other), None)


def spring(strength: float | None, target: float | None, most: float | None) -> dict[str, Any]:
    return {"lambda": strength, "targetLength": target, "maxLength": most}


def new_link(kind: str, cell: CellG, to: CellG | list[float], values: dict[str, Any]) -> Link:
    """Two cells that are linked already keep their link."""
    if isinstance(to, list):
        return Link(world.call("link", kind, id_of(cell), to, _heeded(kind, values)))
    return link_between(kind, cell, to) or Link(world.call("link", kind, id_of(cell), id_of(to), _heeded(kind, values)))


def remove_link(link: Link | None) -> None:
    if link:
        world.call("unlink", link._id)
        link_dicts.pop(link._id, None)


def _retune(link: Link | None, strength: float, target: float, most: float) -> None:
    """A length of 0 leaves the old one."""
    if link:
        link._assign(spring(strength, target or None, most or None))


class FocalPointPlasticityPlugin(Partial):
    def createFocalPointPlasticityLink(
        self, cell: CellG, other: CellG, strength: float, target: float = 0, most: float = 0
    ) -> None:
        new_link("external", cell, other, spring(strength, target, most))

    def createInternalFocalPointPlasticityLink(
        self, cell: CellG, other: CellG, strength: float, target: float = 0, most: float = 0
    ) -> None:
        new_link("internal", cell, other, spring(strength, target, most))

    def deleteFocalPointPlasticityLink(self, cell: CellG, other: CellG) -> None:
        remove_link(link_between("external", cell, other))

    def deleteInternalFocalPointPlasticityLink(self, cell: CellG, other: CellG) -> None:
        remove_link(link_between("internal", cell, other))

    def setFocalPointPlasticityParameters(
        self, cell: CellG, other: CellG, strength: float, target: float = 0, most: float = 0
    ) -> None:
        _retune(link_between("external", cell, other), strength, target, most)

    def setInternalFocalPointPlasticityParameters(
        self, cell: CellG, other: CellG, strength: float, target: float = 0, most: float = 0
    ) -> None:
        _retune(link_between("internal", cell, other), strength, target, most)

    def createAnchor(self, cell: CellG, strength: float, target: float = 0, most: float = 1e5, *position: float) -> Any:
        return new_link("anchor", cell, [*position, 0, 0, 0][:3], spring(strength, target, most)).anchorId

    def deleteAnchor(self, cell: CellG, anchor_id: int) -> None:
        remove_link(self._anchor(cell, anchor_id))

    def setAnchorParameters(
        self, cell: CellG, anchor_id: int, strength: float, target: float = 0, most: float = 0, *position: float
    ) -> None:
        """A coordinate of -1 stays as it is."""
        anchor = self._anchor(cell, anchor_id)
        _retune(anchor, strength, target, most)
        if anchor:
            given = [*position, -1, -1, -1]
            anchor.anchorPoint = [old if new == -1 else new for old, new in zip(anchor.anchorPoint, given)]

    @staticmethod
    def _anchor(cell: CellG, anchor_id: int) -> Link | None:
        return next((link for link in links_of("anchor", cell) if link.anchorId == anchor_id), None)


class ElasticityTrackerPlugin(Partial):
    def addNewElasticLink(self, cell: CellG, other: CellG, strength: float = 0, target: float = 0) -> None:
        new_link("elastic", cell, other, spring(strength, target, None))

    def removeElasticityPair(self, cell: CellG, other: CellG) -> None:
        remove_link(link_between("elastic", cell, other))
