import type { Format } from "../format.ts";
import { onDemand } from "../on-demand.ts";

export const gsdFormat: Format = {
  name: "gsd",
  summary: "HOOMD-blue's GSD",
  extensions: [],
  carries: ["many frames", "box", "type names", "late types", "bonds", "charges", "velocities", "orientations"],
  recognises: (head) => head.toString("hex", 0, 8) === "df65df65df65df65",
  read: onDemand(async () => (await import("./read.ts")).readGsd),
};
