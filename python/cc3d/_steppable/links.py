"""The steppable's ways to FocalPointPlasticity's and Elasticity's links."""

from __future__ import annotations

from typing import Any

from .._engine.cell import CellG
from .._engine.links import Link, link_between, links_of, new_link, remove_link, spring
from .._engine.points import Point3D


def _lister(kind: str) -> Any:
    return staticmethod(lambda cell=None: links_of(kind, cell))


def _counter(kind: str) -> Any:
    return staticmethod(lambda cell=None: len(links_of(kind, cell)))


def _partners(kind: str) -> Any:
    return staticmethod(lambda cell: [link.neighborAddress for link in links_of(kind, cell)])


def _junction_counter(kind: str) -> Any:
    return staticmethod(
        lambda cell, type_id: sum(link.neighborAddress.type == type_id for link in links_of(kind, cell))
    )


def _finder(kind: str) -> Any:
    return staticmethod(lambda cell1, cell2: link_between(kind, cell1, cell2))


def _tester(kind: str) -> Any:
    return staticmethod(lambda cell1, cell2: link_between(kind, cell1, cell2) is not None)


def _initiator(kind: str) -> Any:
    def find(cell1: CellG, cell2: CellG) -> Any:
        link = link_between(kind, cell1, cell2)
        return link and link.getObj0()

    return staticmethod(find)


def _maker(kind: str) -> Any:
    def make(
        initiator: CellG, initiated: CellG, lambda_distance: float, target_distance: float = 0, max_distance: float = 0
    ) -> Link:
        return new_link(kind, initiator, initiated, spring(lambda_distance, target_distance, max_distance))

    return staticmethod(make)


class LinkMethods:
    get_focal_point_plasticity_data_list = get_focal_point_plasticity_link_list = _lister("external")
    get_fpp_links_by_cell = _lister("external")
    get_internal_focal_point_plasticity_data_list = get_focal_point_plasticity_internal_link_list = _lister("internal")
    get_fpp_internal_links_by_cell = _lister("internal")
    get_anchor_focal_point_plasticity_data_list = get_focal_point_plasticity_anchor_list = _lister("anchor")
    get_fpp_anchors_by_cell = _lister("anchor")
    get_elasticity_data_list = _lister("elastic")

    get_number_of_fpp_links = get_focal_point_plasticity_num_neighbors = _counter("external")
    get_number_of_fpp_internal_links = get_focal_point_plasticity_num_internal_neighbors = _counter("internal")
    get_number_of_fpp_anchors = _counter("anchor")
    get_number_of_fpp_junctions_by_type = _junction_counter("external")
    get_number_of_fpp_internal_junctions_by_type = _junction_counter("internal")

    get_fpp_linked_cells = get_focal_point_plasticity_neighbor_list = _partners("external")
    get_fpp_internal_linked_cells = get_focal_point_plasticity_internal_neighbor_list = _partners("internal")
    get_fpp_link_by_cells = _finder("external")
    get_fpp_internal_link_by_cells = _finder("internal")
    get_focal_point_plasticity_is_linked = _tester("external")
    get_focal_point_plasticity_is_internally_linked = _tester("internal")
    get_focal_point_plasticity_initiator = _initiator("external")
    get_focal_point_plasticity_internal_initiator = _initiator("internal")

    new_fpp_link = _maker("external")
    new_fpp_internal_link = _maker("internal")

    def new_fpp_anchor(
        self,
        cell: CellG,
        lambda_distance: float,
        target_distance: float = 0,
        max_distance: float = 0,
        x: float = 0,
        y: float = 0,
        z: float = 0,
        pt: Point3D | None = None,
    ) -> Link:
        return new_link("anchor", cell, list(pt or (x, y, z)), spring(lambda_distance, target_distance, max_distance))

    def get_fpp_anchor_by_cell_and_id(self, cell: CellG, anchor_id: int) -> Link | None:
        return next((link for link in links_of("anchor", cell) if link.anchorId == anchor_id), None)

    def delete_fpp_link(self, link: Link) -> None:
        remove_link(link)

    def remove_all_cell_fpp_links(
        self, cell: CellG, links: bool = False, internal_links: bool = False, anchors: bool = False
    ) -> None:
        """Those of the kinds that are named, or all."""
        wanted = {"external": links, "internal": internal_links, "anchor": anchors}
        for kind, is_wanted in wanted.items():
            for link in links_of(kind, cell) if is_wanted or not any(wanted.values()) else ():
                remove_link(link)

    def set_focal_point_plasticity_parameters(
        self,
        cell: CellG,
        n_cell: CellG | None = None,
        lambda_distance: float | None = None,
        target_distance: float | None = None,
        max_distance: float | None = None,
    ) -> None:
        for link in links_of("external", cell):
            if n_cell is None or link.neighborAddress is n_cell:
                link._assign(spring(lambda_distance, target_distance, max_distance))
