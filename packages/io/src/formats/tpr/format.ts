import type { Format } from "../format.ts";

export function startsTpr(head: Buffer): boolean {
  return head[0] === 0 && head.toString("latin1", 8, 15) === "VERSION";
}

export const tprFormat: Format = {
  name: "tpr",
  summary: "GROMACS's run input",
  extensions: [],
  inputExtensions: [".tpr"],
  carries: ["type names", "molecules", "residues", "bonds", "charges"],
};
