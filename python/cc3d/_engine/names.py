"""Older spellings, and the refusal of what we lack."""

from __future__ import annotations

import functools
import importlib
import re
from types import MethodType
from typing import Any, Callable

from .world import world


@functools.cache
def snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z0-9])|(?<=[0-9])(?=[A-Z][a-z])", "_", name).lower()


def older_spelling(owner: object, name: str) -> Any:
    """The member that CompuCell3D 3 called `name`, as cellList for cell_list, or None."""
    modern = snake_case(name)
    if modern == name or not (hasattr(type(owner), modern) or modern in vars(owner)):
        return None
    member = getattr(owner, modern)
    return _with_older_keywords(member) if isinstance(member, MethodType) else member


def _with_older_keywords(method: Callable[..., Any]) -> Callable[..., Any]:
    def call(*values: Any, **keywords: Any) -> Any:
        return method(*values, **{snake_case(key.lstrip("_")): value for key, value in keywords.items()})

    return call


class Partial:
    """An object of CompuCell3D of which we have a part. The rest is refused by name."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        member = older_spelling(self, name)
        return world.refuse(f"{type(self).__name__}.{name}") if member is None else member


class LazyModule:
    """NumPy takes longer to import than many runs take, and a project may do without it."""

    def __init__(self, name: str) -> None:
        self.__name = name

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") and name != "__version__":
            raise AttributeError(name)
        value = getattr(importlib.import_module(self.__name), name)
        setattr(self, name, value)
        return value


np: Any = LazyModule("numpy")
