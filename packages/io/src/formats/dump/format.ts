import type { Format } from "../format.ts";
import { CONTENTS } from "../format.ts";
import { onDemand } from "../on-demand.ts";
import { startsLikeDump } from "./recognise.ts";

export const dumpFormat: Format = {
  name: "simpipe",
  summary: "simpipe's NDJSON dump",
  extensions: [".ndjson", ".jsonl"],
  carries: CONTENTS,
  keepsUnits: () => true,
  recognises: startsLikeDump,
  read: onDemand(async () => (await import("./read.ts")).readDump),
  write: async (sink, header, { encoding = "f64" }) => (await import("./write.ts")).writeDump(sink, header, encoding),
};
