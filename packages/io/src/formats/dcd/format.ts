import type { Format } from "../format.ts";
import { readDcd } from "./read.ts";
import { startsDcd } from "./records.ts";
import { writeDcd } from "./write.ts";

export const dcdFormat: Format = {
  name: "dcd",
  summary: "DCD",
  extensions: [".dcd"],
  carries: ["many frames", "box", "time"],
  statesUnits: ["time"],
  assumesLength: true,
  clockMayRestart: true,
  recognises: startsDcd,
  read: readDcd,
  writeSites: writeDcd,
};
