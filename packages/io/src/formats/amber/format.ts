import type { Format } from "../format.ts";
import { onDemand } from "../on-demand.ts";
import { startsWith } from "../text/recognise.ts";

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
    read: onDemand(async () => (await import("./restart.ts")).readRestart),
  },
  {
    name: "mdcrd",
    summary: "AMBER's mdcrd",
    extensions: [],
    carries: ["many frames", "box"],
    recognises: startsWith(/^.*[\r\n]+(?:[ \d-]{4}\.\d{3}){9,10} *[\r\n]/),
    read: onDemand(async () => (await import("./mdcrd.ts")).readMdcrd),
  },
];
