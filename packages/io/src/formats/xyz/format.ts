import { chargesOfTypes } from "../contents.ts";
import type { Format } from "../format.ts";
import { startsGro } from "../gro/layout.ts";
import { onDemand } from "../on-demand.ts";
import { startsWith } from "../text/recognise.ts";

export const xyzFormat: Format = {
  name: "xyz",
  summary: "XYZ and extended XYZ",
  extensions: [".xyz", ".extxyz"],
  carries: [
    "many frames",
    "box",
    "time",
    "type names",
    "late types",
    "molecules",
    "charges",
    "velocities",
    "forces",
    "orientations",
  ],
  loses: chargesOfTypes,
  statesUnits: ["length", "time"],
  assumesLength: true,
  // A GRO file whose title is blank or a number starts in the same way.
  recognises: (head) => startsWith(/^\s*\d+[ \t]*[\r\n]/)(head) && !startsGro(head),
  read: onDemand(async () => (await import("./read.ts")).readXyz),
  writeSites: onDemand(async () => (await import("./write.ts")).writeXyz),
};
