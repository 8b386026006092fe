import type { Format } from "../format.ts";
import { startsGro } from "./layout.ts";
import { readGro } from "./read.ts";
import { writeGro } from "./write.ts";

export const groFormat: Format = {
  name: "gro",
  summary: "GROMACS's GRO",
  extensions: [".gro"],
  needsUnits: true,
  carries: ["many frames", "box", "time", "type names", "molecules", "residues", "velocities"],
  recognises: startsGro,
  read: readGro,
  writeSites: writeGro,
};
