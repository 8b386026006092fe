import type { Format } from "../format.ts";
import { onDemand } from "../on-demand.ts";
import { startsWith } from "../text/recognise.ts";

export const lammpsDataFormat: Format = {
  name: "lammps-data",
  summary: "LAMMPS data file",
  extensions: [".data", ".lmp"],
  needsUnits: true,
  carries: ["box", "type names", "molecules", "bonds", "charges", "velocities"],
  recognises: startsWith(/[\r\n][ \t]*\d+[ \t]+atoms[ \t]*[#\r\n]/),
  read: onDemand(async () => (await import("./read.ts")).readLammpsData),
  write: onDemand(async () => (await import("./write.ts")).writeLammpsData),
};
