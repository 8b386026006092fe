// The front end for OpenMD's and OOPSE's files. A dump keeps their parsed text, and so can be written as those files again.
import { type DataObject, type Frame, InputError, NO_OBJECTS, quote, sameName, type Topology } from "@simpipe/core";
import {
  extensionOf,
  findFile,
  findKeyword,
  type Keyword,
  loadOpenMdInput,
  loadOpenMdSystem,
  type MetaData,
  OPENMD_FILE_KEYWORDS,
  type OpenMdSettings,
  type OpenMdSystem,
  portable,
} from "@simpipe/io";
import { refuseCompanions } from "../../../companions.ts";
import type { FrontEnd, MdInput, Request } from "../front-end.ts";
import { placeOf } from "../settings.ts";
import { describeSystem } from "./describe.ts";
import { refuseUnsupported } from "./nonbonded.ts";
import { isForBlock, withOverrides } from "./overrides.ts";
import { BOX_KEYWORDS, INERT_KEYWORDS } from "./passive-keywords.ts";
import { KEYWORDS, keywordsOf, type OpenMdKeywords } from "./settings.ts";

/** So that running the result of a minimization gives dynamics. */
function withoutMinimizer(metadata: MetaData): MetaData {
  const isKept = ({ key }: Keyword): boolean => !/^(use)?minimizer$/i.test(key);
  const blocks = metadata.blocks
    .map((block) => ({ ...block, keywords: block.keywords.filter(isKept) }))
    .filter((block) => block.keywords.length > 0);
  return { ...metadata, keywords: metadata.keywords.filter(isKept), blocks };
}

/** A state that is built from a density is a cube. */
function refuseBoxKeywords(settings: OpenMdKeywords): void {
  const key = BOX_KEYWORDS.find((each) => settings.places[each]);
  if (!key || !settings.places.density) return;
  const remedy =
    "Take it out. A state that is built from a density is a cube; simpipe build crystal makes other boxes.";
  throw new InputError(placeOf(settings, key), `${key} cannot set the box`, remedy);
}

function inputOf(system: OpenMdSystem, topology: Topology, frame: Frame | undefined, { minimize }: Request): MdInput {
  const settings = keywordsOf(system, topology, minimize);
  refuseUnsupported(system.forceField);
  if (!frame) refuseBoxKeywords(settings);
  const kept = minimize ? { ...system, metadata: withoutMinimizer(system.metadata) } : system;
  const reasons = new Map(Object.entries(INERT_KEYWORDS).map(([key, { describe }]) => [key, describe]));
  return {
    description: describeSystem(system, topology, settings.values.bondedTerms),
    settings,
    frame,
    source: { system: portable(kept) } as unknown as DataObject,
    findFile: (what, name, place) => findFile(what, name, place, [system.metadata.file]),
    whyIdle: (key) => reasons.get(key),
  };
}

export const openmd: FrontEnd = {
  keywords: KEYWORDS,

  takesFile: (path) => [".omd", ".md", ".in", ".eor", ".dump"].includes(extensionOf(path)),

  takesDump({ settings }) {
    const { system } = settings as Partial<OpenMdSettings>;
    return system?.forceField !== undefined && system.metadata !== undefined;
  },

  async read(path, request) {
    const { overrides, companions = {} } = request;
    refuseCompanions(companions, "OpenMD's files", ["coordinates"]);
    const { coordinates } = companions;
    const keywords = overrides.filter((each) => !isForBlock(each));
    const load = coordinates === undefined ? loadOpenMdInput : loadOpenMdSystem;
    const { system: given, topology, frame } = await load(path, keywords);
    const system = { ...given, metadata: withOverrides(given.metadata, overrides.filter(isForBlock)) };
    if (coordinates === undefined) return inputOf(system, topology, frame, request);
    const { frameFrom } = await import("./coordinates.ts");
    const start = { input: path, overrides: keywords, coordinates };
    // The structure takes the place of the state that the input's density would build.
    const isKept = (keyword: Keyword): boolean => !sameName(keyword.key, "density") || keywords.includes(keyword);
    const metadata = { ...system.metadata, keywords: system.metadata.keywords.filter(isKept) };
    const input = inputOf({ ...system, metadata }, topology, NO_OBJECTS, request);
    return { ...input, frame: await frameFrom(start, system, topology, input.settings as OpenMdKeywords) };
  },

  resume({ settings, topology }, frame, request) {
    const { overrides } = request;
    const { system } = settings as unknown as OpenMdSettings;
    const [fixed] = OPENMD_FILE_KEYWORDS.flatMap((name) => findKeyword(overrides, name) ?? []);
    if (fixed) {
      const remedy = "Write the state with: simpipe convert DUMP -o state.omd, and run that file.";
      throw new InputError(fixed.place, `${quote(fixed.key)} cannot change in a continued run`, remedy);
    }
    return inputOf({ ...system, metadata: withOverrides(system.metadata, overrides) }, topology, frame, request);
  },
};
