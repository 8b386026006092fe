import type { Format } from "../format.ts";
import { onDemand } from "../on-demand.ts";
import { startsGro } from "./layout.ts";

export const groFormat: Format = {
  name: "gro",
  summary: "GROMACS's GRO",
  extensions: [".gro"],
  needsUnits: true,
  carries: ["many frames", "box", "time", "type names", "molecules", "residues", "velocities"],
  recognises: startsGro,
  read: onDemand(async () => (await import("./read.ts")).readGro),
  writeSites: onDemand(async () => (await import("./write.ts")).writeGro),
};
