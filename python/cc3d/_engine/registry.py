"""What the main script has set up."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any


@dataclass
class Registry:
    steppables: list[Any] = field(default_factory=list)
    shared: dict[Any, Any] = field(default_factory=dict)
    #: The values of the steering panel.
    widgets: dict[str, Any] = field(default_factory=dict)
    #: The model, if the script builds it.
    xml: Any = None


registry = Registry()


def steppable_at(index: int) -> Any:
    return registry.steppables[index]
