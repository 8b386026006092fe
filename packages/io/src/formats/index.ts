import type { TrajectoryFormat } from "../trajectory-format.ts";
import { readLammps } from "./lammps/read.ts";
import type { SiteFormat } from "./sites.ts";
import { writeXyz } from "./xyz/write.ts";

export * from "./sites.ts";
export { Scanner } from "./text/scanner.ts";

/** The formats that are written from `Sites`. The first is the default. */
export const SITE_FORMATS: readonly SiteFormat[] = [
  { name: "xyz", summary: "XYZ and extended XYZ", extensions: [".xyz", ".extxyz"], writeSites: writeXyz },
];

export const foreignFormats: readonly TrajectoryFormat[] = [
  {
    name: "lammps",
    summary: "LAMMPS text dump",
    extensions: [".lammpstrj"],
    recognises: (head) => /^\s*ITEM:/i.test(head.toString("latin1")),
    read: readLammps,
  },
];
