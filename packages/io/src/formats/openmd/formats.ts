import type { Frame, Header } from "@simpipe/core";
import { hasCharges } from "../contents.ts";
import type { Content, Format } from "../format.ts";
import { onDemand } from "../on-demand.ts";
import { joinResidues } from "./metadata/joined-residues.ts";
import { isOopseDump, isOpenMdFile, startsStat } from "./recognise.ts";

const STATE: readonly Content[] = [
  "box",
  "time",
  "type names",
  "molecules",
  "bonds",
  "charges",
  "velocities",
  "forces",
  "orientations",
];

/** OpenMD's files define bonds within a kind of molecule, and leave charges to a force field. */
function loses(header: Header, frame: Frame): string[] {
  const { molecule } = frame.columns;
  const hasTemplates = header.topology.components.length > 0;
  const { lostBonds } = joinResidues(header.topology, frame);
  return [
    ...(molecule && !hasTemplates ? ["molecules"] : []),
    ...(lostBonds ? [hasTemplates ? "bonds between residues that other molecules stand between" : "bonds"] : []),
    ...(hasCharges(header, frame) && !("system" in header.settings) ? ["charges"] : []),
  ];
}

export const openmdFormats: readonly Format[] = [
  {
    name: "openmd",
    summary: "OpenMD's .dump, .eor or .omd",
    extensions: [".dump"],
    carries: ["many frames", ...STATE],
    loses,
    needsUnwrapped: true,
    recognises: isOpenMdFile,
    read: onDemand(async () => (await import("./read.ts")).readOpenMd),
    write: onDemand(async () => (await import("./write.ts")).writeOpenMdDump),
  },
  {
    name: "omd",
    summary: "OpenMD's input, of the last frame",
    extensions: [".omd", ".eor"],
    inputExtensions: [".omd", ".md", ".in", ".eor", ".inc", ".frc"],
    carries: STATE,
    loses,
    write: onDemand(async () => (await import("./write.ts")).writeOmd),
  },
  {
    name: "stat",
    summary: "OpenMD's .stat, for simpipe stats",
    extensions: [],
    carries: ["many frames", "time", "stats"],
    recognises: startsStat,
    read: onDemand(async () => (await import("./stat.ts")).readStat),
  },
  {
    name: "oopse",
    summary: "OOPSE's dump of 2006",
    extensions: [],
    carries: ["many frames", ...STATE],
    readsTopology: true,
    recognises: isOopseDump,
    read: onDemand(async () => (await import("./read.ts")).readOopse),
  },
];
