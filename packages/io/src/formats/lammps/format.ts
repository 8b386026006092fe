import { chargesOfTypes } from "../contents.ts";
import type { Format } from "../format.ts";
import { onDemand } from "../on-demand.ts";
import { startsWith } from "../text/recognise.ts";
import { isLammpsStyle } from "./units.ts";

export const lammpsFormat: Format = {
  name: "lammps",
  summary: "LAMMPS text dump",
  extensions: [".lammpstrj", ".lammpsdump"],
  carries: [
    "many frames",
    "box",
    "type names",
    "late types",
    "molecules",
    "charges",
    "velocities",
    "forces",
    "orientations",
  ],
  loses: chargesOfTypes,
  keepsUnits: isLammpsStyle,
  recognises: startsWith(/^\s*ITEM:/i),
  read: onDemand(async () => (await import("./read.ts")).readLammps),
  writeSites: onDemand(async () => (await import("./write.ts")).writeLammps),
};
