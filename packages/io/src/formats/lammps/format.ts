import { chargesOfTypes } from "../contents.ts";
import type { Format } from "../format.ts";
import { startsWith } from "../text/recognise.ts";
import { readLammps } from "./read.ts";
import { isLammpsStyle } from "./units.ts";
import { writeLammps } from "./write.ts";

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
  read: readLammps,
  writeSites: writeLammps,
};
