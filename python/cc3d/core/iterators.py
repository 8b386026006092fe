"""The lists that older scripts build for themselves, from a plugin or the inventory and a cell."""

from __future__ import annotations

from typing import Any

from .._engine import lists
from .._engine.cell import CellG
from .._engine.links import Link, links_of
from .._steppable.cells import CellMethods, PixelList

CompartmentList = ClusterCellList = lists.Compartments


def CellList(_inventory: object) -> lists.CellList:
    return lists.CellList()


def CellListByType(_inventory: object, *types: int) -> lists.CellList:
    return lists.CellList(types)


def CellNeighborListFlex(_plugin: object, cell: CellG) -> lists.NeighborList:
    return lists.NeighborList.of(cell)


def CellPixelList(_plugin: object, cell: CellG) -> PixelList:
    return CellMethods().get_cell_pixel_list(cell)


def CellBoundaryPixelList(_plugin: object, cell: CellG, neighbor_order: int = -1) -> PixelList:
    return CellMethods().get_cell_boundary_pixel_list(cell, neighbor_order)


def _link_list(kind: str) -> Any:
    def of(_plugin: object, cell: CellG) -> list[Link]:
        return links_of(kind, cell)

    return of


FocalPointPlasticityDataList = _link_list("external")
InternalFocalPointPlasticityDataList = _link_list("internal")
AnchorFocalPointPlasticityDataList = _link_list("anchor")
ElasticityDataList = _link_list("elastic")
