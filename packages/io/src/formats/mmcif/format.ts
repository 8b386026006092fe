import type { Format } from "../format.ts";
import { startsWith } from "../text/recognise.ts";
import { readMmcif } from "./read.ts";

export const mmcifFormat: Format = {
  name: "mmcif",
  summary: "mmCIF",
  extensions: [],
  carries: ["many frames", "box", "type names", "molecules", "residues"],
  recognises: startsWith(/^(?:[ \t]*(?:#.*)?[\r\n])*[ \t]*data_/i),
  read: readMmcif,
};
