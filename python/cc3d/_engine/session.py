"""The life of the process: it runs the main script, whose `run()` serves simpipe's hooks until the run has ended."""

from __future__ import annotations

import os
import random
import signal
import sys
import threading
import time
import traceback
from typing import Any

from .._steppable.base import SteppableBasePy, attach_model
from . import extra_fields, loading
from .cell import define_parameters, drop_empty_cells
from .channel import Channel
from .registry import registry
from .saving import Saver
from .world import Model, Unsupported, world

#: How long the script may take to leave by itself once simpipe has gone, in seconds.
GRACE = 2.0
OUR_FOLDER = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))


def _runs_before(steppable: Any) -> bool:
    return bool(getattr(steppable, "runBeforeMCS", False))


def _in_order() -> list[Any]:
    return sorted(registry.steppables, key=lambda each: not _runs_before(each))


def _done(result: Any = None, arrays: list[bytes] | None = None) -> None:
    if world.refusal:
        raise world.refusal
    drop_empty_cells()
    for prepare in world.before_sending:
        prepare()
    due: dict[str, list[int]] = {"before": [], "after": []}
    for steppable in registry.steppables:
        if not steppable.frequency > 0:
            raise ValueError(f"the frequency of {type(steppable).__name__} is {steppable.frequency}, and not above 0")
        due["before" if _runs_before(steppable) else "after"].append(steppable.frequency)
    world.send({"done": {"result": result, "fields": list(world.fields_fetched.items()), **due}}, arrays)


class Session:
    """Its public methods are the hooks of packages/engine/src/models/potts/python/script.ts."""

    def __init__(self) -> None:
        self.has_run = False
        self.is_over = False
        self._saver: Saver
        self._given: list[bytes] = []
        #: From before `finish`, which may close files and clear lists.
        self._last_state: bytes | None = None

    def serve(self) -> None:
        if self.has_run:
            world.refuse("a second CompuCellSetup.run()")
        self.has_run = True
        _done(registry.xml and registry.xml.as_tree())
        while True:
            message, (table, *self._given) = world.channel.receive()
            del world.table[:]
            world.table.frombytes(table)
            world.hear(message["cells"])
            world.fields_at_hand = {}
            world.fields_fetched.clear()
            for forget in world.after_sweep:
                forget()
            if message["hook"] == "leave":
                self.is_over = True
                return
            _done(*(getattr(self, message["hook"])(*message["values"]) or ()))

    def attach(self, model: dict[str, Any]) -> None:
        world.model = Model(**model)
        define_parameters()
        attach_model()
        # A model that the script has built brings its seed late. One that the script has set itself stays.
        if (
            random.getstate()
            == random.Random(world.settings["seed"]).getstate()
            != random.Random(model["seed"]).getstate()
        ):
            loading.seed(model["seed"])
        self._saver = Saver()

    def start(self) -> None:
        for steppable in _in_order():
            steppable.start()
            if isinstance(steppable, SteppableBasePy):
                steppable.add_steering_panel()

    def restore(self, new_seed: int | None) -> None:
        self._saver.restore(self._given[0])
        if new_seed is not None:
            loading.seed(new_seed)

    def step(self, is_before: bool, mcs: int, fields: list[list[str]]) -> None:
        world.mcs = mcs
        world.fields_at_hand = {(name, part): values for (name, part), values in zip(fields, self._given)}
        for steppable in registry.steppables:
            if _runs_before(steppable) == is_before and mcs % steppable.frequency == 0:
                steppable.mcs = mcs
                steppable.step(mcs)
                for window, name, tracked, bins in getattr(steppable, "_histograms", ()):
                    window.add_histogram(name, [value for _, value in tracked.values()], bins)

    def save(self) -> tuple[list[str], list[bytes]]:
        columns = extra_fields.columns()
        return list(columns), [self._last_state or self._saver.save(), *columns.values()]

    def finish(self) -> None:
        self._last_state = self._saver.save()
        if world.is_stopped:
            self.interrupt()
            return
        for steppable in _in_order():
            steppable.finish()

    def interrupt(self) -> None:
        for steppable in _in_order():
            steppable.on_stop()


session = Session()


def _leave_with_parent() -> None:
    """simpipe never writes to our stdin, which thus ends when simpipe does, however that comes."""
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def watch() -> None:
        os.read(lifeline, 1)
        time.sleep(GRACE)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _outlast_first_signal() -> None:
    """A signal to the process group reaches us too, and simpipe needs us to end the step and write a frame."""
    first: list[float] = []

    def handle(*_: object) -> None:
        first.append(time.monotonic())
        # `timeout` and batch systems may send one signal by two ways.
        if first[-1] - first[0] > 0.5:
            raise KeyboardInterrupt

    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, handle)


def _is_users(frame: traceback.FrameSummary) -> bool:
    return not frame.filename.startswith((OUR_FOLDER + os.sep, "<frozen "))


def _report(error: BaseException) -> None:
    """Prints the traceback without our frames, and tells simpipe the innermost line of the project."""
    report = traceback.TracebackException.from_exception(error)
    link: traceback.TracebackException | None = report
    while link:
        link.stack[:] = filter(_is_users, link.stack)
        link = link.__cause__ or link.__context__
    places = [(frame.filename, frame.lineno) for frame in report.stack if loading.is_in_project(frame.filename)]
    if isinstance(error, SyntaxError) and error.filename:
        places.append((error.filename, error.lineno))
    file, line = places[-1] if places else (world.settings["file"], None)
    if isinstance(error, Unsupported):
        problem, remedy = f"{error} is not supported", "docs/potts-python.md lists what is."
    elif isinstance(error, SyntaxError) and error.msg.startswith("Missing parentheses in call to"):
        problem, remedy = "Python 2 is not supported", "Write print(...), as Python 3 and CompuCell3D 4 need."
    else:
        sys.stderr.writelines(report.format())
        problem = f"{type(error).__name__}: {error}".splitlines()[0]
        remedy = "The project's Python has failed, with the traceback above."
        if isinstance(error, ModuleNotFoundError):
            remedy = f"Install it for {sys.executable}, or name another Python in SIMPIPE_PYTHON."
        if isinstance(error, SystemExit):
            remedy = "To end a run from a steppable, call self.stop_simulation()."
    world.drop_calls()
    world.send({"failure": {"file": file, "line": line, "problem": problem, "remedy": remedy}})


def _run_script() -> None:
    """It may end with sys.exit() once the run is over."""
    try:
        loading.run_script()
    except SystemExit as leaving:
        if leaving.code or not session.is_over:
            raise


def main() -> None:
    _leave_with_parent()
    _outlast_first_signal()
    world.channel = Channel()
    world.channel.send({})
    message, _ = world.channel.receive()
    [world.settings] = message["values"]
    try:
        _run_script()
        if not session.has_run:
            raise RuntimeError("the script ends without calling CompuCellSetup.run()")
        _done()
    except BaseException as error:
        if not world.channel.is_closed:
            _report(world.refusal or error)
