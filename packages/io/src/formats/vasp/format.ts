import type { Format } from "../format.ts";
import { onDemand } from "../on-demand.ts";
import { startsWith } from "../text/recognise.ts";

const NUMBER = String.raw`[+-]?[\d.][\d.eEdD+-]*`;
const VECTOR = String.raw`[ \t]*${NUMBER}(?:[ \t]+${NUMBER}){2}`;
const END = String.raw`[ \t]*(?:[!#].*)?[\r\n]+`;
const SCALE = String.raw`(?:${VECTOR}|[ \t]*${NUMBER})`;

export const vaspFormat: Format = {
  name: "vasp",
  summary: "VASP's POSCAR and XDATCAR",
  extensions: [],
  carries: ["many frames", "box", "type names", "velocities"],
  clockMayRestart: true,
  // A title, a scale, the lattice, perhaps the species, their counts, and a word.
  recognises: startsWith(
    new RegExp(
      String.raw`^.*[\r\n]+${SCALE}${END}(?:${VECTOR}${END}){3}(?:[ \t]*[A-Z].*[\r\n]+)?[ \t]*\d+(?:[ \t]+\d+)*${END}[ \t]*[SDCK]`,
      "i",
    ),
  ),
  read: onDemand(async () => (await import("./read.ts")).readVasp),
};
