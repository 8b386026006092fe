import type { Format } from "../format.ts";
import { CONTENTS } from "../format.ts";
import { readDump, startsLikeDump } from "./read.ts";
import { writeDump } from "./write.ts";

export const dumpFormat: Format = {
  name: "simpipe",
  summary: "simpipe's NDJSON dump",
  extensions: [".ndjson", ".jsonl"],
  carries: CONTENTS,
  keepsUnits: () => true,
  recognises: startsLikeDump,
  read: readDump,
  write: (sink, header, { encoding = "f64" }) => writeDump(sink, header, encoding),
};
