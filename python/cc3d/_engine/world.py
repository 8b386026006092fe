"""The run as Python knows it. Calls that need no answer wait, and go out with the next that does."""

from __future__ import annotations

from array import array
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Callable, NoReturn

from .channel import Channel

if TYPE_CHECKING:
    from .cell import CellG

#: Where the row of a cell that has died starts. No living cell has it, and it holds zeros.
GRAVE = 0


class Unsupported(BaseException):
    """A part of CompuCell3D that simpipe lacks. It is no Exception, so that a script does not pass over it."""


@dataclass
class Model:
    """packages/engine/src/models/potts/python/description.ts fills it."""

    size: list[int] = field(default_factory=lambda: [0, 0, 0])
    sides: list[float] = field(default_factory=list)
    periodic: list[bool] = field(default_factory=list)
    hexagonal: bool = False
    types: dict[str, int] = field(default_factory=dict)
    modules: list[str] = field(default_factory=list)
    fields: list[str] = field(default_factory=list)
    cell_values: list[str] = field(default_factory=list)
    #: The modules that heed a cell's own values, and the kinds of link whose own values count.
    by_cell: list[str] = field(default_factory=list)
    local_links: list[str] = field(default_factory=list)
    boundary_order: int = 1
    steps: int = 0
    seed: int = 0


class World:
    channel: Channel
    make_cell: Callable[[int, int], CellG]

    def __init__(self) -> None:
        self.model = Model()
        self.settings: dict[str, Any] = {}
        self.mcs = -1
        #: By id, in rising order.
        self.cells: dict[int, CellG] = {}
        #: How often simpipe has told of changes to them.
        self.news_count = 0
        #: A row for each cell, and what has been assigned to it since the last message.
        self.table = array("d")
        self.writes: dict[int, float] = {}
        #: Sites have changed hands in calls that still wait, so the table is out of date.
        self.is_stale = False
        #: What was fetched of a field in one step comes along with the next, which saves a round trip.
        #: Both go by the field's name and the part: "whole" or "centres".
        self.fields_at_hand: dict[tuple[str, str], bytes] = {}
        self.fields_fetched: dict[str, str] = {}
        self.is_stopped = False
        self.refusal: Unsupported | None = None
        #: What holds a copy of simpipe's state: it is told before a message leaves, and when the copy is void.
        self.before_sending: list[Callable[[], None]] = []
        self.after_sweep: list[Callable[[], None]] = []
        self.after_moves: list[Callable[[], None]] = []
        self._calls: list[tuple[Any, ...]] = []
        self._arrays: list[bytes] = []
        self._warned: set[str] = set()

    def later(self, *call: Any) -> None:
        self._calls.append(call)

    def upload(self, name: str, values: bytes) -> None:
        self.later("setField", name)
        self._arrays.append(values)

    def call(self, *call: Any) -> Any:
        if not self.model.types:
            raise RuntimeError("the simulation does not exist yet: use it from a steppable's start() on")
        self.later(*call)
        self.send({})
        answer, arrays = self.channel.receive()
        if "error" in answer:
            problem, remedy = answer["error"]
            if problem.endswith("is not supported"):
                self.refuse(problem.removesuffix(" is not supported"))
            raise RuntimeError(f"{problem}. {remedy}")
        if "cells" in answer:
            self.hear(answer["cells"])
        return arrays[0] if arrays else answer.get("result")

    def refresh(self) -> None:
        if self.is_stale:
            self.call("owner", 0)

    def send(self, body: dict[str, Any], arrays: list[bytes] | None = None) -> None:
        writes = array("d", [*self.writes, *self.writes.values()]).tobytes()
        calls, uploads = self._calls, self._arrays
        self.writes.clear()
        self._calls, self._arrays, self.is_stale = [], [], False
        self.channel.send({"calls": calls, **body}, [writes, *uploads, *(arrays or [])])

    def drop_calls(self) -> None:
        """After a failure only the warnings still matter."""
        self._calls = [call for call in self._calls if call[0] == "warn"]

    def hear(self, news: dict[str, Any]) -> None:
        self.news_count += 1
        for cell_id in news["died"]:
            self.cells.pop(cell_id)._row = GRAVE
        for cell_id, row in sorted(news["born"]):
            self.cells[cell_id] = self.make_cell(cell_id, row)
        for row, numbers in news.get("rows", ()):
            end = row + len(numbers)
            self.table.extend([0.0] * (end - len(self.table)))
            self.table[row:end] = array("d", numbers)

    def sites_moved(self) -> None:
        for forget in self.after_moves:
            forget()

    def type_name(self, type_id: int) -> str:
        for name, each in self.model.types.items():
            if each == type_id:
                return name
        raise ValueError(f"there is no cell type {type_id!r}; the types are {self.model.types}")

    def require(self, module: str) -> None:
        if module not in self.model.modules:
            raise RuntimeError(f'this needs <Plugin Name="{module}"/> in the XML')

    def warn_once(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            self.later("warn", message)

    def no_window(self) -> None:
        self.warn_once(
            "the project's windows, widgets and screenshots do nothing here. Widgets keep their first values."
        )

    def refuse(self, what: str) -> NoReturn:
        """The refusal is remembered, in case a bare `except` catches it."""
        self.refusal = Unsupported(what)
        raise self.refusal


world = World()
