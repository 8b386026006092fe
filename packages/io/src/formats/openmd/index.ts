export { isOpenMdFile } from "./container.ts";
export type { BondedKind } from "./force-field/bonded-forms.ts";
export { findEntry, findPairEntry, GHOST, lineageOf } from "./force-field/lookup.ts";
export { addPairForm } from "./force-field/pairs.ts";
export { parseForceField } from "./force-field/parse.ts";
export type * from "./force-field/types.ts";
export { loadMetaData, loadOpenMdInput, loadOpenMdSystem } from "./input.ts";
export { parseMetaData } from "./metadata/parse.ts";
export * from "./metadata/types.ts";
export * from "./run-files.ts";
export { findFile } from "./search.ts";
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
