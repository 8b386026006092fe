import type { Format } from "../format.ts";
import { startsWith } from "../text/recognise.ts";
import { readLammpsData } from "./read.ts";
import { writeLammpsData } from "./write.ts";

export const lammpsDataFormat: Format = {
  name: "lammps-data",
  summary: "LAMMPS data file",
  extensions: [".data", ".lmp"],
  needsUnits: true,
  carries: ["box", "type names", "molecules", "bonds", "charges", "velocities"],
  recognises: startsWith(/[\r\n][ \t]*\d+[ \t]+atoms[ \t]*[#\r\n]/),
  read: readLammpsData,
  write: writeLammpsData,
};
