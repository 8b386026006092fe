import type { Format } from "../format.ts";
import { onDemand } from "../on-demand.ts";
import { MAGIC, MAGIC_OF_LARGE_FRAMES } from "./layout.ts";

export const xtcFormat: Format = {
  name: "xtc",
  summary: "GROMACS's XTC",
  extensions: [".xtc"],
  needsUnits: true,
  carries: ["many frames", "box", "time"],
  recognises: (head) => head.length >= 4 && [MAGIC, MAGIC_OF_LARGE_FRAMES].includes(head.readInt32BE()),
  read: onDemand(async () => (await import("./read.ts")).readXtc),
  writeSites: onDemand(async () => (await import("./write.ts")).writeXtc),
};
