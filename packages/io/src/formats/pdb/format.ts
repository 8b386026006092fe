import type { Format } from "../format.ts";
import { startsWith } from "../text/recognise.ts";
import { readPdb } from "./read.ts";
import { writePdb } from "./write.ts";

export const pdbFormat: Format = {
  name: "pdb",
  summary: "PDB",
  extensions: [".pdb"],
  carries: ["many frames", "box", "time", "type names", "molecules", "residues", "bonds"],
  recognises: startsWith(/^\s*(?:HEADER|TITLE|COMPND|AUTHOR|REMARK|CRYST1|MODEL|ATOM|HETATM)[\s\d]/i),
  read: readPdb,
  writeSites: writePdb,
};
