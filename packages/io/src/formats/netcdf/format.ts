import type { Format } from "../format.ts";
import { readNetcdf } from "./read.ts";
import { writeNetcdf } from "./write.ts";

export const netcdfFormat: Format = {
  name: "netcdf",
  summary: "AMBER's NetCDF",
  extensions: [".nc", ".ncdf"],
  inputExtensions: [".ncrst"],
  needsUnits: true,
  carries: ["many frames", "box", "time", "velocities", "forces"],
  recognises: (head) => head.toString("latin1", 0, 3) === "CDF" && [1, 2, 5].includes(head[3]),
  clockMayRestart: true,
  read: readNetcdf,
  writeSites: writeNetcdf,
};
