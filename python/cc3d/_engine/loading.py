"""Runs the project's main script, with the imports and the random numbers that it expects."""

from __future__ import annotations

import functools
import importlib.machinery as machinery
import os
import random
import re
import sys
from collections.abc import Sequence
from types import CodeType, ModuleType
from typing import Any

from .world import world

#: The package that the script's folder is, for its relative imports.
PACKAGE = "cc3d_project"


class ProjectLoader(machinery.SourceFileLoader):
    """Fills in the `{{name}}`s of a parameter scan, and so keeps no compiled copy."""

    def get_code(self, fullname: str) -> CodeType:
        values = world.settings["template"]

        def filled(match: re.Match[bytes]) -> bytes:
            name = match[1].decode()
            return str(values[name]).encode() if name in values else match[0]

        source = re.sub(rb"\{\{\s*(\w+)\s*\}\}", filled, self.get_data(self.path))
        return compile(source, self.path, "exec", dont_inherit=True)


@functools.cache
def is_in_project(path: str | None) -> bool:
    folder = os.path.dirname(world.settings["file"])
    return path is not None and path.startswith(folder + os.sep) and "site-packages" not in path[len(folder) :]


class Finder:
    """Gives the project's modules their loader, refuses the parts of cc3d that we lack, and seeds NumPy as it loads."""

    def find_spec(self, name: str, path: Sequence[str] | None, _: object = None) -> machinery.ModuleSpec | None:
        spec = machinery.PathFinder.find_spec(name, path)
        if spec is None:
            if name.startswith("cc3d."):
                world.refuse(f"the module {name}")
            if name in ("CompuCellSetup", "PySteppables", "CompuCell"):
                world.refuse(f"the module {name} of CompuCell3D 3")
            return None
        if name == "numpy.random" and spec.origin:
            spec.loader = SeedingLoader(name, spec.origin)
            return spec
        if spec.origin and spec.origin.endswith(".py") and is_in_project(spec.origin):
            spec.loader = ProjectLoader(name, spec.origin)
            return spec
        return None


class SeedingLoader(machinery.SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        module.seed(world.settings["seed"] % 2**32)


def seed(value: int) -> None:
    world.settings["seed"] = value
    random.seed(value)
    if "numpy.random" in sys.modules:
        sys.modules["numpy.random"].seed(value % 2**32)


def run_script() -> None:
    script: str = world.settings["file"]
    folder = os.path.dirname(script)
    # After our own folder, so that nothing hides cc3d.
    sys.path[1:1] = [folder, world.settings["project"]]
    sys.argv = [script]
    # Scripts for CompuCell3D 3 begin by reading this. They then get as far as its modules, which are refused by name.
    os.environ.setdefault("PYTHON_MODULE_PATH", folder)
    finder: Any = Finder()
    sys.meta_path.insert(sys.meta_path.index(machinery.PathFinder), finder)
    package = sys.modules[PACKAGE] = ModuleType(PACKAGE)
    package.__path__ = [folder]
    main = sys.modules["__main__"] = ModuleType("__main__")
    main.__file__ = script
    main.__package__ = PACKAGE
    seed(int(world.settings["seed"]))
    exec(ProjectLoader("__main__", script).get_code("__main__"), vars(main))
