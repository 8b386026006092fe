import type { Content, Format } from "../format.ts";
import { isOpenMdFile } from "./container.ts";
import { readOopse, readOpenMd } from "./read.ts";
import { isOopseDump } from "./snapshots/oopse.ts";
import { writeOmd, writeOpenMdDump } from "./write.ts";

const STATE: readonly Content[] = ["box", "time", "type names", "molecules", "bonds", "velocities", "orientations"];

export const openmdFormats: readonly Format[] = [
  {
    name: "openmd",
    summary: "OpenMD's .dump, .eor or .omd",
    extensions: [".dump"],
    carries: ["many frames", ...STATE],
    needsUnwrapped: true,
    recognises: isOpenMdFile,
    read: readOpenMd,
    write: writeOpenMdDump,
  },
  {
    name: "omd",
    summary: "OpenMD's input, of the last frame",
    extensions: [".omd", ".eor"],
    inputExtensions: [".omd", ".md", ".in", ".eor", ".inc", ".frc"],
    carries: STATE,
    write: writeOmd,
  },
  {
    name: "oopse",
    summary: "OOPSE's dump of 2006",
    extensions: [],
    carries: ["many frames", ...STATE],
    readsTopology: true,
    recognises: isOopseDump,
    read: readOopse,
  },
];
