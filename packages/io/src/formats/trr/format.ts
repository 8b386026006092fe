import type { Format } from "../format.ts";
import { SIGNATURE } from "./layout.ts";
import { readTrr } from "./read.ts";
import { writeTrr } from "./write.ts";

export const trrFormat: Format = {
  name: "trr",
  summary: "GROMACS's TRR",
  extensions: [".trr"],
  needsUnits: true,
  carries: ["many frames", "box", "time", "velocities", "forces"],
  recognises: (head) => head.subarray(0, 8).equals(SIGNATURE.subarray(0, 8)),
  read: readTrr,
  writeSites: writeTrr,
};
