import type { TrajectoryFormat } from "../trajectory-format.ts";
import { readDcd } from "./dcd/read.ts";
import { startsDcd } from "./dcd/records.ts";
import { writeDcd } from "./dcd/write.ts";
import { sitesOf } from "./frame-sites.ts";
import { readLammps } from "./lammps/read.ts";
import { writeLammps } from "./lammps/write.ts";
import { readPdb } from "./pdb/read.ts";
import { writePdb } from "./pdb/write.ts";
import type { SiteFormat } from "./sites.ts";
import { readXyz } from "./xyz/read.ts";
import { writeXyz } from "./xyz/write.ts";

export * from "./frame-sites.ts";
export * from "./sites.ts";
export * from "./subset.ts";
export { Scanner } from "./text/scanner.ts";

function startsWith(pattern: RegExp): (head: Buffer) => boolean {
  return (head) => pattern.test(head.toString("latin1"));
}

/** The formats of other programs, which are written from `Sites`. The first is the default. */
export const SITE_FORMATS: readonly (SiteFormat & TrajectoryFormat)[] = [
  {
    name: "xyz",
    summary: "XYZ and extended XYZ",
    extensions: [".xyz", ".extxyz"],
    recognises: startsWith(/^\s*\d+[ \t]*[\r\n]/),
    read: readXyz,
    writeSites: writeXyz,
  },
  {
    name: "pdb",
    summary: "PDB",
    extensions: [".pdb"],
    recognises: startsWith(/^\s*(?:HEADER|TITLE|COMPND|AUTHOR|REMARK|CRYST1|MODEL|ATOM|HETATM)[\s\d]/i),
    read: readPdb,
    writeSites: writePdb,
  },
  { name: "dcd", summary: "DCD", extensions: [".dcd"], recognises: startsDcd, read: readDcd, writeSites: writeDcd },
  {
    name: "lammps",
    summary: "LAMMPS text dump",
    extensions: [".lammpstrj", ".lammpsdump"],
    recognises: startsWith(/^\s*ITEM:/i),
    read: readLammps,
    writeSites: writeLammps,
  },
];

export const foreignFormats: readonly TrajectoryFormat[] = SITE_FORMATS.map((format) => ({
  ...format,
  async write(sink, header) {
    const writer = format.writeSites(sink, { ...header, wrapped: header.wrapped ?? false });
    return { write: (frame) => writer.write(sitesOf(header, frame)), close: writer.close };
  },
}));
