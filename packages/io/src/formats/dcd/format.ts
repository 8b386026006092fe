import type { Format } from "../format.ts";
import { onDemand } from "../on-demand.ts";
import { startsDcd } from "./records.ts";

export const dcdFormat: Format = {
  name: "dcd",
  summary: "DCD",
  extensions: [".dcd"],
  carries: ["many frames", "box", "time"],
  statesUnits: ["time"],
  assumesLength: true,
  clockMayRestart: true,
  recognises: startsDcd,
  read: onDemand(async () => (await import("./read.ts")).readDcd),
  writeSites: onDemand(async () => (await import("./write.ts")).writeDcd),
};
