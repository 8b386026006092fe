import type { TrajectoryFormat } from "../trajectory-format.ts";
import { isOpenMdFile } from "./container.ts";
import { readOopse, readOpenMd } from "./read.ts";
import { isOopseDump } from "./snapshots/oopse.ts";
import { writeOmd, writeOpenMdDump } from "./write.ts";

export { isOpenMdFile } from "./container.ts";
export type { BondedKind } from "./force-field/bonded-forms.ts";
export { findEntry, findPairEntry, GHOST, lineageOf } from "./force-field/lookup.ts";
export { addPairForm } from "./force-field/pairs.ts";
export { parseForceField } from "./force-field/parse.ts";
export type * from "./force-field/types.ts";
export { loadOpenMdInput, type OpenMdInput } from "./input.ts";
export { parseMetaData } from "./metadata/parse.ts";
export * from "./metadata/types.ts";
export * from "./run-files.ts";
export { findFile } from "./search.ts";
export type { BathState } from "./snapshots/frame-data.ts";
export {
  loadForceField,
  OPENMD_FILE_KEYWORDS,
  type OpenMdSettings,
  type OpenMdSystem,
  portable,
  systemOf,
} from "./system.ts";
export { topologyOf } from "./topology.ts";
export { formatOmd } from "./write.ts";

export const openmdFormats: readonly TrajectoryFormat[] = [
  {
    name: "openmd",
    summary: "OpenMD's .dump, .eor or .omd",
    extensions: [".dump"],
    recognises: isOpenMdFile,
    read: readOpenMd,
    write: writeOpenMdDump,
  },
  { name: "omd", summary: "OpenMD's input, of the last frame", extensions: [".omd", ".eor"], write: writeOmd },
  { name: "oopse", summary: "OOPSE's dump of 2006", extensions: [], recognises: isOopseDump, read: readOopse },
];
