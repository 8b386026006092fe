import type { Format } from "../format.ts";
import { onDemand } from "../on-demand.ts";
import { SIGNATURE } from "./layout.ts";

export const trrFormat: Format = {
  name: "trr",
  summary: "GROMACS's TRR",
  extensions: [".trr"],
  needsUnits: true,
  carries: ["many frames", "box", "time", "velocities", "forces"],
  recognises: (head) => head.subarray(0, 8).equals(SIGNATURE.subarray(0, 8)),
  read: onDemand(async () => (await import("./read.ts")).readTrr),
  writeSites: onDemand(async () => (await import("./write.ts")).writeTrr),
};
