import type { TrajectoryFormat } from "../trajectory-format.ts";
import { readDump, startsLikeDump } from "./read.ts";
import { writeDump } from "./write.ts";

export const dumpFormat: TrajectoryFormat = {
  name: "simpipe",
  summary: "simpipe's NDJSON dump",
  extensions: [".ndjson", ".jsonl"],
  recognises: startsLikeDump,
  read: readDump,
  write: (sink, header, { encoding = "f64" }) => writeDump(sink, header, encoding),
};
