"""What a project's main script calls."""

from __future__ import annotations

from typing import Any

from .._engine.names import Partial
from .._engine.registry import registry
from .._engine.session import session
from .._engine.simulator import Simulator
from .._engine.world import world
from .._steppable.base import stop_simulation
from .._steppable.output import output_folder, set_output_dir

__all__ = [
    "persistent_globals",
    "register_steppable",
    "run",
    "set_output_dir",
    "set_simulation_xml_description",
    "stop_simulation",
]


class PersistentGlobals(Partial):
    simulator = Simulator()
    shared_steppable_vars = registry.shared
    #: There is no player, and no calling program.
    view_manager = input_object = return_object = None

    @property
    def output_directory(self) -> str:
        return output_folder()


persistent_globals = PersistentGlobals()


def register_steppable(steppable: Any) -> None:
    registry.steppables.append(steppable)


def set_simulation_xml_description(root: Any) -> None:
    registry.xml = root


def run() -> None:
    session.serve()


setSimulationXMLDescription = set_simulation_xml_description
stopSimulation = stop_simulation


def __getattr__(name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    world.refuse(f"CompuCellSetup.{name}")
