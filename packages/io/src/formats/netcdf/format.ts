import type { Format } from "../format.ts";
import { onDemand } from "../on-demand.ts";

export const netcdfFormat: Format = {
  name: "netcdf",
  summary: "AMBER's NetCDF",
  extensions: [".nc", ".ncdf"],
  inputExtensions: [".ncrst"],
  needsUnits: true,
  carries: ["many frames", "box", "time", "velocities", "forces"],
  recognises: (head) => head.toString("latin1", 0, 3) === "CDF" && [1, 2, 5].includes(head[3]),
  clockMayRestart: true,
  read: onDemand(async () => (await import("./read.ts")).readNetcdf),
  writeSites: onDemand(async () => (await import("./write.ts")).writeNetcdf),
};
