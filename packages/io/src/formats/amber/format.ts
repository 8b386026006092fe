import type { Format } from "../format.ts";
import { startsWith } from "../text/recognise.ts";
import { readMdcrd } from "./mdcrd.ts";
import { readRestart } from "./restart.ts";

export const amberTextFormats: readonly Format[] = [
  {
    name: "prmtop",
    summary: "AMBER's topology",
    extensions: [],
    inputExtensions: [".prmtop", ".parm7"],
    carries: ["type names", "molecules", "residues", "bonds", "charges"],
  },
  {
    name: "rst7",
    summary: "AMBER's restart",
    extensions: [],
    inputExtensions: [".rst7", ".inpcrd", ".restrt"],
    carries: ["box", "time", "velocities"],
    recognises: startsWith(/^.*(?:\r\n?|\n) *\d+(?: +[\d.eE+-]+)* *[\r\n]+(?:[ \d-]{4}\.\d{7}){3}/),
    read: readRestart,
  },
  {
    name: "mdcrd",
    summary: "AMBER's mdcrd",
    extensions: [],
    carries: ["many frames", "box"],
    recognises: startsWith(/^.*[\r\n]+(?:[ \d-]{4}\.\d{3}){9,10} *[\r\n]/),
    read: readMdcrd,
  },
];
