"""The classes that a project's steppables derive from."""

from __future__ import annotations

import re
from types import SimpleNamespace
from typing import Any, SupportsIndex

from .._engine.extra_fields import FieldFetcher
from .._engine.names import older_spelling, snake_case
from .._engine.plugins import plugin_of
from .._engine.registry import registry, steppable_at
from .._engine.secretor import FieldSecretor
from .._engine.simulator import Potts, Simulator, XmlElement
from .._engine.world import world
from .cells import CellMethods
from .geometry import GeometryMethods
from .links import LinkMethods
from .output import OutputMethods

#: Members of CompuCell3D's steppables that we lack, and the feature that each belongs to, if that has a name.
LACKING = {
    r"(\w+_)?(sbml|antimony|cellml)(_\w+)?|set_(gillespie|step_size)\w+": "SBML: ",
    r"(\w+_)?maboss(_\w+)?": "MaBoSS: ",
    r"specs|raw_field|resize_and_shift_lattice|get_energy_calculations|get_plasticity_data_list|cell_velocity": "",
    r"create_shared_\w+_field|copy_\w+_field\w*|reaction_diffusion_solver_fvm|fpp_\w+_inventory|cluster_inventory": "",
    r"get_(box_coordinates|unit_conversion_factors)|\w+_screenshot_data|mitosis_steppable|clonable_attribute_names": "",
}


def stop_simulation() -> None:
    world.is_stopped = True
    world.later("stop")


class SteppablePy:
    frequency = 1
    runBeforeMCS = 0
    mcs = -1

    def start(self) -> None:
        """Before the first step, and not again in a continued run."""

    def step(self, mcs: int) -> None:
        """At the steps that `frequency` divides."""

    def finish(self) -> None:
        """After the last step."""

    def on_stop(self) -> None:
        """In place of `finish`, if the run is stopped or interrupted."""

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        """Whatever refers to a steppable still does so in a continued run."""
        for index, each in enumerate(registry.steppables):
            if each is self:
                return (steppable_at, (index,))
        return super().__reduce_ex__(protocol)


class SteppableBasePy(SteppablePy, CellMethods, GeometryMethods, LinkMethods, OutputMethods):
    field: Any = FieldFetcher()
    cell_type = SimpleNamespace()
    simulator = Simulator()
    potts = Potts()
    shared_steppable_vars = shared_steppable_dict = registry.shared
    #: What a calling program would pass in and get back.
    external_input: Any = None
    external_output: Any = None

    def __init__(self, *values: Any, **keywords: Any) -> None:
        """Older scripts give a simulator before the frequency."""
        self.frequency = keywords.get("frequency", keywords.get("_frequency", values[-1] if values else 1))

    def __getattr__(self, name: str) -> Any:
        member = older_spelling(self, name)
        if member is not None:
            return member
        modern = snake_case(name.replace("SBML", "Sbml"))
        for pattern, feature in LACKING.items():
            if re.fullmatch(pattern, modern):
                world.refuse(f"{feature}self.{name}")
        if modern.endswith("_plugin"):
            # As in CompuCell3D, for a plugin that the XML lacks.
            return None
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

    def get_field_secretor(self, field_name: str) -> FieldSecretor:
        return FieldSecretor(field_name)

    def get_xml_element(self, tag: str) -> XmlElement | None:
        keys = world.call("xmlKeys", tag)
        return XmlElement(tag, keys) if keys else None

    def stop_simulation(self) -> None:
        stop_simulation()

    def set_max_mcs(self, max_mcs: int) -> None:
        self.simulator.setNumSteps(max_mcs)

    def change_number_of_work_nodes(self, number_of_work_nodes: int) -> None:
        """A run has one thread, and its result does not depend on that."""


class RunBeforeMCSSteppableBasePy(SteppableBasePy):
    runBeforeMCS = 1


class SecretionBasePy(RunBeforeMCSSteppableBasePy):
    pass


def attach_model() -> None:
    """Gives all steppables the model's types and plugins."""
    for name, type_id in world.model.types.items():
        setattr(SteppableBasePy.cell_type, name, type_id)
        for spelling in (name.upper(), f"t_{name}"):
            setattr(SteppableBasePy, spelling, type_id)
    # Every cell here has what these trackers keep.
    for module in {*world.model.modules, "MomentOfInertia", "PixelTracker"}:
        plugin = plugin_of(module)
        for spelling in (f"{snake_case(module)}_plugin", f"{module[0].lower()}{module[1:]}Plugin"):
            setattr(SteppableBasePy, spelling, plugin)
