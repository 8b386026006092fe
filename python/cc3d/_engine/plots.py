"""A plot window is a series of the dump, and each of its curves a column."""

from __future__ import annotations

import csv
import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from .names import Partial, np
from .world import world


def _number(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _column(name: str) -> str:
    return f"{name} (plot)" if name in ("time", "x") else str(name)


class PlotWindow(Partial):
    def __init__(self, title: str) -> None:
        self.title = title if title and title != "stats" else "plot"
        #: For each curve, its x and its y.
        self.plot_data: dict[str, list[list[float]]] = {}
        #: The rows of this step, by their x.
        self._rows: dict[float, dict[str, float | None]] = {}
        #: Until a point lies elsewhere than at its step, the series needs no column for x.
        self._has_x = False

    def add_plot(self, plot_name: str, *_: object, **__: object) -> None:
        self.plot_data.setdefault(plot_name, [[], []])

    add_histogram_plot = add_plot

    def add_data_point(self, plot_name: str, x: float, y: float) -> None:
        xs, ys = self.plot_data.setdefault(plot_name, [[], []])
        xs.append(x)
        ys.append(y)
        if _column(plot_name) in self._rows.get(x, ()):
            self._report()
        self._rows.setdefault(x, {})[_column(plot_name)] = _number(y)

    def add_data_series(self, plot_name: str, x_vec: Iterable[float], y_vec: Iterable[float]) -> None:
        self.erase_data(plot_name)
        self._has_x = True
        for x, y in zip(x_vec, y_vec):
            self.add_data_point(plot_name, x, y)

    def add_histogram(self, plot_name: str, value_array: Iterable[float], number_of_bins: int) -> None:
        counts, edges = np.histogram(list(value_array), bins=number_of_bins)
        self.add_data_series(plot_name, ((edges[:-1] + edges[1:]) / 2).tolist(), counts.tolist())

    def erase_data(self, plot_name: str) -> None:
        """The dump keeps the rows of earlier steps."""
        self.plot_data[plot_name] = [[], []]

    def erase_all_data(self) -> None:
        for name in self.plot_data:
            self.erase_data(name)

    def save_plot_as_data(self, file_name: str | Path, *_: object, **__: object) -> None:
        with open(file_name, "w", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(["plot", "x", "y"])
            writer.writerows((name, x, y) for name, (xs, ys) in self.plot_data.items() for x, y in zip(xs, ys))

    def save_plot_as_png(self, *_: object, **__: object) -> None:
        world.no_window()

    def show_all_plots(self, *_: object, **__: object) -> None:
        """The dump has them already."""

    show_plot = show_all_hist_plots = set_title = set_x_axis_title = set_y_axis_title = show_all_plots

    def _report(self) -> None:
        if not self._rows:
            return
        step = max(0, world.mcs)
        self._has_x = self._has_x or any(x != step for x in self._rows)
        rows = [{"x": _number(x), **row} if self._has_x else row for x, row in self._rows.items()]
        self._rows = {}
        world.later("report", self.title, step, rows)


class MessageWindow:
    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return lambda *_, **__: ""


windows: list[PlotWindow] = []


def _report_all() -> None:
    for window in windows:
        window._report()


world.before_sending.append(_report_all)
