"""Secretion and uptake by single cells. A method's name says what is done, where, and whether the sum is returned."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from .cell import CellG, id_of
from .lattice import concentration_field
from .world import world

METHOD = re.compile(r"(secrete|uptake)(\w+?)(OnContactWith)?(TotalCount)?")
PLACES = {
    "InsideCell": "inside",
    "InsideCellAtBoundary": "boundary",
    "OutsideCellAtBoundary": "outside",
    "InsideCellAtCOM": "centre",
    "InsideCellConstantConcentration": "inside",
}


class FieldSecretorResult(NamedTuple):
    tot_amount: float
    success_flag: bool = True


class FieldSecretor:
    def __init__(self, name: str) -> None:
        self._field = concentration_field(name)

    def amountSeenByCell(self, cell: CellG) -> float:
        self._field._upload()
        return float(world.call("seenBy", self._field.name, id_of(cell)))

    def totalFieldIntegral(self) -> float:
        self._field._upload()
        return float(world.call("total", self._field.name))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        match = METHOD.fullmatch(name)
        if not match or match[2] not in PLACES:
            world.refuse(f"the secretor's {name}")
        verb, place, is_on_contact, is_counted = match.groups()
        service = "takeUp" if verb == "uptake" else "hold" if place.endswith("Concentration") else "secrete"
        count = 2 if verb == "uptake" else 1

        def act(cell: CellG, *values: Any) -> FieldSecretorResult | bool:
            if len(values) != count + bool(is_on_contact):
                raise TypeError(f"{name} takes a cell and {count + bool(is_on_contact)} more values")
            sites: dict[str, Any] = {"where": PLACES[place]}
            if is_on_contact:
                sites["touching"] = [world.type_name(each) for each in values[-1]]
            self._field._hand_over()
            call = (service, self._field.name, id_of(cell), sites, *map(float, values[:count]))
            if not is_counted:
                world.later(*call)
                return True
            # CompuCell3D counts uptake as negative.
            return FieldSecretorResult(world.call(*call) * (-1.0 if verb == "uptake" else 1.0))

        return act
