"""Cells grow as fast as they are fed, divide when they have doubled, and shrink away when they starve."""

from cc3d.core.PySteppables import MitosisSteppableBase, SteppableBasePy

GROWTH_RATE = 0.15
DIVISION_VOLUME = 50
STARVATION = 0.2
SHRINK_RATE = 0.25


class Growth(MitosisSteppableBase):
    def start(self) -> None:
        # The column `generation` of the dump, for dump2png --color and the table of tracks.
        self.track_cell_level_scalar_attribute(field_name="generation", attribute_name="generation")
        for cell in self.cell_list:
            cell.targetVolume = 25
            cell.lambdaVolume = 4
            cell.dict["generation"] = 0

    def step(self, mcs: int) -> None:
        nutrient = self.field.Nutrient
        for cell in self.cell_list_by_type(self.GROWING):
            food = nutrient[cell.xCOM, cell.yCOM, cell.zCOM]
            if food < STARVATION:
                cell.type = self.DYING
            cell.targetVolume += GROWTH_RATE * food
            if cell.volume >= DIVISION_VOLUME:
                self.divide_cell_along_minor_axis(cell)
        for cell in self.cell_list_by_type(self.DYING):
            cell.targetVolume = max(0, cell.targetVolume - SHRINK_RATE)

    def update_attributes(self) -> None:
        self.parent_cell.targetVolume /= 2
        self.parent_cell.dict["generation"] += 1
        self.clone_parent_2_child()


class Census(SteppableBasePy):
    def start(self) -> None:
        # simpipe stats DUMP --series Census
        self.plot = self.add_new_plot_window(title="Census", x_axis_title="MCS", y_axis_title="Cells")
        self.plot.add_plot("growing")
        self.plot.add_plot("dying")

    def step(self, mcs: int) -> None:
        self.plot.add_data_point("growing", mcs, len(self.cell_list_by_type(self.GROWING)))
        self.plot.add_data_point("dying", mcs, len(self.cell_list_by_type(self.DYING)))
