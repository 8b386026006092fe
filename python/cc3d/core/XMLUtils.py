"""A model that the main script builds, in place of an XML file."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any


class ElementCC3D:
    def __init__(self, name: str, attributes: Mapping[str, Any] | None = None, cdata: Any = "") -> None:
        self.name = name
        self.attributes = {key: str(value) for key, value in (attributes or {}).items()}
        self.cdata = str(cdata)
        self.children: list[ElementCC3D] = []
        # For messages: the line of the script that made it.
        frame = sys._getframe(1)
        while frame.f_back and frame.f_code.co_filename == __file__:
            frame = frame.f_back
        self._line = frame.f_lineno

    def ElementCC3D(self, name: str, attributes: Mapping[str, Any] | None = None, cdata: Any = "") -> Any:
        self.children.append(ElementCC3D(name, attributes, cdata))
        return self.children[-1]

    def add_child(self, child: Any) -> None:
        self.children.append(child)

    def as_tree(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "line": self._line,
            "attributes": self.attributes,
            "text": self.cdata.strip(),
            "children": [child.as_tree() for child in self.children],
        }
