import { describePlace, InputError, type Options, type Place, parseFlag, type ValuesOf, warn } from "@simpipe/core";
import { findKeyword, type KeywordBlock, type MetaData } from "@simpipe/io";
import { type ResolvedSettings, resolveSettings } from "../../../settings.ts";
import { BONDED_KEYWORDS } from "../bonded/keywords.ts";
import { NONBONDED_KEYWORDS } from "../nonbonded/keywords.ts";
import { INERT_KEYWORDS, REFUSED_BLOCKS, REFUSED_KEYWORDS, UNWRITTEN_KEYWORDS } from "./passive.ts";
import {
  BATH_KEYWORDS,
  EXTERNAL_KEYWORDS,
  MINIMIZER_KEYWORDS,
  OOPSE_KEYWORDS,
  RESTRAINT_KEYWORDS,
  RUN_KEYWORDS,
  SYSTEM_KEYWORDS,
  ZCONSTRAINT_KEYWORDS,
} from "./physics.ts";

const KEYWORDS = {
  ...SYSTEM_KEYWORDS,
  ...RUN_KEYWORDS,
  ...BATH_KEYWORDS,
  ...NONBONDED_KEYWORDS,
  ...BONDED_KEYWORDS,
  ...EXTERNAL_KEYWORDS,
  ...OOPSE_KEYWORDS,
  ...INERT_KEYWORDS,
  ...UNWRITTEN_KEYWORDS,
  ...REFUSED_KEYWORDS,
} as const;

/** The keywords of the file or of one block. `place` is where a missing one belongs. */
export interface Section<Table extends Options> extends ResolvedSettings<Table> {
  readonly table: Table;
  readonly place: Place;
}

export type Keywords = ValuesOf<typeof KEYWORDS>;
export type RestraintBlock = Section<typeof RESTRAINT_KEYWORDS>;
export type ZConstraintBlock = Section<typeof ZCONSTRAINT_KEYWORDS>;

export interface MdSettings extends Section<typeof KEYWORDS> {
  readonly minimizer: Section<typeof MINIMIZER_KEYWORDS>;
  readonly zConstraints: readonly ZConstraintBlock[];
  /** Those that are in force. */
  readonly restraints: readonly RestraintBlock[];
}

/** The value of a keyword that `user`, such as "NVT", cannot do without. */
export function required<Table extends Options, Key extends keyof Table & string>(
  { table, values, place }: Section<Table>,
  key: Key,
  user: string,
): NonNullable<ValuesOf<Table>[Key]> {
  const value = values[key];
  if (value !== undefined && value !== null) return value;
  const { unit } = table[key];
  throw new InputError(
    place,
    `${user} needs ${key}, which is not set`,
    `Add ${key} = …;${unit ? ` (in ${unit})` : ""}`,
  );
}

export function unsupported(place: Place, given: string, feature: string): InputError {
  return new InputError(
    place,
    `${given} asks for ${feature}, which simpipe does not have`,
    "Take it out, or use OpenMD.",
  );
}

function sectionOf<Table extends Options>(table: Table, block: Omit<KeywordBlock, "name">): Section<Table> {
  return { ...resolveSettings(table, block.keywords), table, place: block.place };
}

function checkPassiveKeywords({ values, places, place }: Section<Options>): void {
  for (const [key, { describe: summary, default: fallback }] of Object.entries(REFUSED_KEYWORDS)) {
    const value = values[key];
    const isOn = Array.isArray(value) ? value.some(Boolean) : value !== fallback;
    if (isOn) throw unsupported(places[key] ?? place, key, summary);
  }
  for (const [key, { describe: summary }] of Object.entries(UNWRITTEN_KEYWORDS)) {
    if (values[key])
      warn(`${describePlace(places[key] ?? place)}: ${key} is ignored: simpipe does not write ${summary}.`);
  }
}

function checkBlocks({ blocks }: MetaData): void {
  for (const block of blocks) {
    const { feature = "", switchedOnBy } = REFUSED_BLOCKS.find(({ name }) => name === block.name) ?? {};
    const given = switchedOnBy && findKeyword(block.keywords, switchedOnBy);
    if (given && parseFlag(given.text, given.place, given.key)) throw unsupported(given.place, given.key, feature);
  }
}

/** OOPSE's keywords that OpenMD has since moved into a block, as a block's keywords. */
function renamed({ keywords }: MetaData, names: Readonly<Record<string, string>>): KeywordBlock["keywords"] {
  return Object.entries(names).flatMap(([key, old]) => {
    const given = findKeyword(keywords, old);
    return given ? [{ ...given, key }] : [];
  });
}

function minimizerSection(metadata: MetaData, { places, place }: Section<typeof KEYWORDS>): MdSettings["minimizer"] {
  const switchedOn = places.minimizer ? [{ key: "useMinimizer", text: "true", place: places.minimizer }] : [];
  const old = renamed(metadata, {
    method: "minimizer",
    maxIterations: "minimizerMaxIter",
    initialStepSize: "minimizerStepSize",
    functionEpsilon: "minimizerFTol",
    gradientNormEpsilon: "minimizerGTol",
  });
  const given = metadata.blocks.flatMap(({ name, keywords }) => (name === "minimizer" ? keywords : []));
  return sectionOf(MINIMIZER_KEYWORDS, { keywords: [...switchedOn, ...old, ...given], place });
}

/** OOPSE's useSolidThermInt ties every object to the reference. A restraint with no selection does that. */
function einsteinCrystal({ values, places, place }: Section<typeof KEYWORDS>): RestraintBlock {
  const section = sectionOf(RESTRAINT_KEYWORDS, { keywords: [], place: places.useSolidThermInt ?? place });
  const springs = {
    displacementSpringConstant: values.thermIntDistSpringConst,
    swingXSpringConstant: values.thermIntThetaSpringConst,
    swingYSpringConstant: values.thermIntThetaSpringConst,
    twistSpringConstant: values.thermIntOmegaSpringConst,
  };
  return { ...section, values: { ...section.values, ...springs, restraintType: "object", print: false } };
}

export function settingsOf(metadata: MetaData): MdSettings {
  const global = sectionOf(KEYWORDS, { keywords: metadata.keywords, place: { file: metadata.file } });
  checkPassiveKeywords(global);
  checkBlocks(metadata);
  const sections = <Table extends Options>(name: string, table: Table): Section<Table>[] =>
    metadata.blocks.filter((block) => block.name === name).map((block) => sectionOf(table, block));
  const restraints = sections("restraint", RESTRAINT_KEYWORDS);
  return {
    ...global,
    minimizer: minimizerSection(metadata, global),
    zConstraints: sections("zconstraint", ZCONSTRAINT_KEYWORDS),
    restraints: [
      ...(global.values.useRestraints ? restraints : []),
      ...(global.values.useSolidThermInt ? [einsteinCrystal(global)] : []),
    ],
  };
}
