import type { Format } from "../format.ts";

export const tprFormat: Format = {
  name: "tpr",
  summary: "GROMACS's run input",
  extensions: [],
  inputExtensions: [".tpr"],
  carries: ["type names", "molecules", "residues", "bonds", "charges"],
};
