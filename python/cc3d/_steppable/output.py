"""Files, plots, extra fields, and the widgets that do nothing here."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, Callable

from .._engine.extra_fields import CellLevelField, SiteField, Tracked, create_field, tracked_fields
from .._engine.plots import MessageWindow, PlotWindow, windows
from .._engine.registry import registry
from .._engine.world import world

Function = Callable[[Any], Any]


def set_output_dir(output_dir: str, abs_path: bool = False) -> None:
    world.settings["outputFolder"] = os.path.join("" if abs_path else world.settings["scanFolder"], output_dir)


def output_folder() -> str:
    """It is made only for a project that asks for it."""
    folder: str = world.settings["outputFolder"]
    os.makedirs(folder, exist_ok=True)
    return folder


def _tracker(is_vector: bool) -> Any:
    def track(
        field_name: str,
        attribute_name: str,
        function_obj: Function | None = None,
        cell_type_list: Sequence[int] | None = None,
    ) -> None:
        create_field(field_name, CellLevelField(is_vector))
        tracked_fields[field_name] = Tracked(attribute_name, function_obj, cell_type_list)

    return staticmethod(track)


class OutputMethods:
    _histograms: Sequence[tuple[PlotWindow, str, Tracked, int]] = ()
    set_output_dir = staticmethod(set_output_dir)

    @property
    def output_dir(self) -> str:
        return output_folder()

    @property
    def param_scan_iteration(self) -> str:
        """The runs of a sweep go by their values, and not by a number."""
        return os.path.relpath(str(world.settings["outputFolder"]), world.settings["scanFolder"])

    def parameter_scan_main_output_folder(self) -> Path:
        return Path(world.settings["scanFolder"])

    def open_file(self, abs_path: str | Path, mode: str = "w", **options: Any) -> tuple[IO[Any], Path]:
        path = Path(abs_path)
        path.parent.mkdir(parents=True, exist_ok=True)
        return path.open(mode, **options), path

    def open_file_in_simulation_output_folder(
        self, file_name: str, mode: str = "w", **options: Any
    ) -> tuple[IO[Any], Path]:
        return self.open_file(Path(self.output_dir, file_name), mode, **options)

    def open_file_in_parameter_scan_main_output_folder(self, file_name: str, mode: str = "w") -> tuple[IO[Any], Path]:
        return self.open_file(self.parameter_scan_main_output_folder() / file_name, mode)

    @contextmanager
    def open_in_output_folder(self, file_name: str, mode: str = "w", **options: Any) -> Iterator[tuple[IO[Any], Path]]:
        file, path = self.open_file_in_simulation_output_folder(file_name, mode, **options)
        with file:
            yield file, path

    def add_new_plot_window(self, title: str, *_: object, **__: object) -> PlotWindow:
        windows.append(PlotWindow(title))
        return windows[-1]

    def histogram_scalar_attribute(
        self,
        histogram_name: str,
        attribute_name: str,
        number_of_bins: int,
        function: Function | None = None,
        cell_type_list: Sequence[int] | None = None,
        *_: object,
        **__: object,
    ) -> None:
        tracked = Tracked(attribute_name, function, cell_type_list)
        window = self.add_new_plot_window(histogram_name)
        self._histograms = [*self._histograms, (window, attribute_name, tracked, number_of_bins)]

    def create_scalar_field_py(self, fieldName: str = "", field_name: str = "") -> Any:
        return create_field(fieldName or field_name, SiteField(()))

    def create_vector_field_py(self, field_name: str) -> Any:
        return create_field(field_name, SiteField((3,)))

    def create_scalar_field_cell_level_py(self, field_name: str) -> Any:
        return create_field(field_name, CellLevelField(is_vector=False))

    def create_vector_field_cell_level_py(self, field_name: str) -> Any:
        return create_field(field_name, CellLevelField(is_vector=True))

    track_cell_level_scalar_attribute = _tracker(is_vector=False)
    track_cell_level_vector_attribute = _tracker(is_vector=True)

    def add_new_message_window(self, title: str = "") -> MessageWindow:
        world.no_window()
        return MessageWindow()

    def request_screenshot(self, *_: object, **__: object) -> None:
        world.no_window()

    request_movie = request_screenshot

    def add_steering_panel(self) -> None:
        """A steppable may add its widgets here."""

    def process_steering_panel_data(self) -> None:
        """It would follow a change of a widget."""

    def add_steering_param(self, name: str, val: Any, *_: object, **__: object) -> None:
        world.no_window()
        registry.widgets[name] = val

    def get_steering_param(self, name: str) -> Any:
        return registry.widgets[name]

    def steering_param_dirty(self, name: str | None = None) -> bool:
        return False

    def set_steering_param_dirty(self, name: str | None = None, flag: bool = True) -> None:
        if flag:
            world.refuse("marking a widget as changed")
