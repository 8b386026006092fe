"""The steppables' state, into a frame and back. What pickle cannot store is left out, and named."""

from __future__ import annotations

import contextlib
import functools
import importlib
import io
import os
import pickle
import random
import sys
import zlib
from types import BuiltinFunctionType, FunctionType, MethodType, ModuleType
from typing import Any

from .extra_fields import extra_fields, tracked_fields
from .links import link_dicts
from .loading import is_in_project
from .names import LazyModule
from .plots import windows
from .registry import registry
from .world import world

#: A value's holder, and its name there.
Key = tuple[str, Any]
CELLS = "cell.dict"


def _reopen(path: str, mode: str, encoding: str | None, position: int | None) -> Any:
    if position is None:
        os.makedirs(os.path.dirname(path), exist_ok=True)
        return open(path, mode, encoding=encoding)
    file = open(path, mode, encoding=encoding)  # noqa: SIM115
    file.seek(position)
    return file


def _reduce_file(file: Any) -> tuple[Any, ...]:
    """A file that was being written is appended to."""
    if not isinstance(file.name, str) or file.name.startswith("<") or "+" in file.mode:
        raise TypeError("the file cannot be opened again")
    is_read = "r" in file.mode
    if not file.closed:
        file.flush()
    mode = ("r" if is_read else "a") + ("b" if "b" in file.mode else "")
    if file.closed:
        return (_closed_file, ())
    return (
        _reopen,
        (os.path.abspath(file.name), mode, getattr(file, "encoding", None), file.tell() if is_read else None),
    )


def _closed_file() -> io.StringIO:
    file = io.StringIO()
    file.close()
    return file


class Pickler(pickle.Pickler):
    dispatch_table = dict.fromkeys((io.TextIOWrapper, io.BufferedWriter, io.BufferedReader), _reduce_file)


def _pickled(value: Any) -> bytes | None:
    stream = io.BytesIO()
    try:
        Pickler(stream, protocol=4).dump(value)
    except Exception:
        return None
    return stream.getvalue()


@functools.lru_cache(maxsize=1)
def _project_modules(names: tuple[str, ...]) -> dict[str, Any]:
    """There may be thousands to look through, and they seldom change."""
    modules = {name: sys.modules[name] for name in names}
    return {
        name: each for name, each in modules.items() if is_in_project(getattr(each, "__dict__", {}).get("__file__"))
    }


def _namespaces() -> dict[str, Any]:
    """The project's modules, and their classes."""
    found: dict[str, Any] = {}
    for name, module in _project_modules(tuple(sys.modules)).items():
        found[name] = module
        for member in vars(module).values():
            if isinstance(member, type) and member.__module__ == name:
                found[f"{name}.{member.__name__}"] = member
    return found


def _variables() -> dict[Key, Any]:
    code = (
        ModuleType,
        LazyModule,
        FunctionType,
        BuiltinFunctionType,
        MethodType,
        type,
        property,
        staticmethod,
        classmethod,
    )
    return {
        (holder, name): value
        for holder, namespace in _namespaces().items()
        for name, value in vars(namespace).items()
        if not name.startswith("__") and not isinstance(value, code)
    }


def _holders() -> dict[str, dict[Any, Any]]:
    holders: dict[str, dict[Any, Any]] = {
        f"{type(each).__name__} {index + 1}": vars(each) for index, each in enumerate(registry.steppables)
    }
    return {
        **holders,
        "shared_steppable_vars": registry.shared,
        "the steering panel": registry.widgets,
        "the extra fields": extra_fields,
        "the tracked fields": tracked_fields,
        "link.dict": link_dicts,
    }


def _describe(keys: set[Key]) -> str:
    return ", ".join(sorted(f"{name!r} of {holder}" for holder, name in keys))


class Saver:
    def __init__(self) -> None:
        #: A global variable is saved only once it has changed, so that an edited constant holds in a continued run.
        self._at_first = {key: _pickled(value) for key, value in _variables().items()}
        self._lost: set[Key] = set()

    def save(self) -> bytes:
        data = _pickled(self._state())
        if data is None:
            entries = list(self._entries().items())
            entries += [((CELLS, name), value) for cell in world.cells.values() for name, value in cell.dict.items()]
            lost = {key for key, value in entries if _pickled((key, value)) is None} - self._lost
            self._lost |= lost
            world.warn_once(f"a continued run will lack what Python cannot store: {_describe(lost)}.")
            data = _pickled(self._state())
        if data is None:
            raise RuntimeError("the steppables' state cannot be stored")
        return zlib.compress(data, 1)

    def restore(self, data: bytes) -> None:
        state = pickle.loads(zlib.decompress(data))
        # The run may have imported some of its modules only on the way.
        for name in state["modules"]:
            importlib.import_module(name)
        holders, namespaces = _holders(), _namespaces()
        strangers = {holder for holder, _ in state["entries"]} - holders.keys() - namespaces.keys()
        newcomers = holders.keys() - set(state["holders"])
        if strangers or newcomers:
            names = ", ".join(sorted(strangers | newcomers))
            raise RuntimeError(f"the project's steppables and modules are no longer those of the dump: {names}")
        for (holder, name), value in state["entries"].items():
            if holder in holders:
                holders[holder][name] = value
            else:
                setattr(namespaces[holder], name, value)
                self._at_first.pop((holder, name), None)
        for cell_id, (own, kept) in state["cells"].items():
            world.cells[cell_id].dict, world.cells[cell_id]._kept = own, kept
        windows[:] = state["windows"]
        world.mcs = state["mcs"]
        random.setstate(state["random"])
        if state["numpy"] is not None:
            __import__("numpy.random").random.set_state(state["numpy"])
        if state["lost"]:
            world.warn_once(f"the dump lacks what Python could not store: {_describe(state['lost'])}.")

    def _entries(self) -> dict[Key, Any]:
        entries = {(holder, name): value for holder, members in _holders().items() for name, value in members.items()}
        for key, value in _variables().items():
            if key not in self._at_first or _pickled(value) != self._at_first[key]:
                entries[key] = value
        return entries

    def _state(self) -> dict[str, Any]:
        lost_in_cells = {name for holder, name in self._lost if holder == CELLS}

        def storable(own: dict[Any, Any]) -> dict[Any, Any]:
            return {name: own[name] for name in own if name not in lost_in_cells} if lost_in_cells else own

        numpy_state = None
        with contextlib.suppress(KeyError):
            numpy_state = sys.modules["numpy.random"].get_state()
        return {
            "entries": {key: value for key, value in self._entries().items() if key not in self._lost},
            "holders": list(_holders()),
            "modules": list(_project_modules(tuple(sys.modules))),
            "cells": {c.id: (storable(c.dict), c._kept) for c in world.cells.values() if c.dict or c._kept},
            "windows": windows,
            "mcs": world.mcs,
            "random": random.getstate(),
            "numpy": numpy_state,
            "lost": self._lost,
        }
