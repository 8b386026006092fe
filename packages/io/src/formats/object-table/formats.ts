import { chargesOfTypes } from "../contents.ts";
import type { Format } from "../format.ts";

export const objectTableFormats: readonly Format[] = Object.entries({ csv: ",", tsv: "\t" }).map(
  ([name, delimiter]) => ({
    name,
    summary: `a table of objects, as ${name.toUpperCase()}`,
    extensions: [`.${name}`],
    carries: [
      "many frames",
      "time",
      "type names",
      "late types",
      "molecules",
      "residues",
      "charges",
      "velocities",
      "forces",
      "orientations",
    ],
    loses: chargesOfTypes,
    keepsUnits: () => true,
    write: async (sink, header) => (await import("./write.ts")).writeObjectTable(sink, header, delimiter),
  }),
);
