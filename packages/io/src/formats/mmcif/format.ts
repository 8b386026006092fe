import type { Format } from "../format.ts";
import { onDemand } from "../on-demand.ts";
import { startsWith } from "../text/recognise.ts";

export const mmcifFormat: Format = {
  name: "mmcif",
  summary: "mmCIF",
  extensions: [],
  carries: ["many frames", "box", "type names", "molecules", "residues"],
  recognises: startsWith(/^(?:[ \t]*(?:#.*)?[\r\n])*[ \t]*data_/i),
  read: onDemand(async () => (await import("./read.ts")).readMmcif),
};
