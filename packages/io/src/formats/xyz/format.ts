import type { Format } from "../format.ts";
import { startsWith } from "../text/recognise.ts";
import { readXyz } from "./read.ts";
import { writeXyz } from "./write.ts";

export const xyzFormat: Format = {
  name: "xyz",
  summary: "XYZ and extended XYZ",
  extensions: [".xyz", ".extxyz"],
  carries: ["many frames", "box", "time", "type names", "late types", "molecules", "velocities", "orientations"],
  statesUnits: ["length", "time"],
  assumesLength: true,
  recognises: startsWith(/^\s*\d+[ \t]*[\r\n]/),
  read: readXyz,
  writeSites: writeXyz,
};
