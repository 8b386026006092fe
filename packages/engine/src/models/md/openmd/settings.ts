// From OpenMD's and OOPSE's keywords to the engine's settings.
import { findNamed, InputError, type Options, type Topology } from "@simpipe/core";
import { findKeyword, type Keyword, type MetaData, type OpenMdSystem } from "@simpipe/io";
import type { DRIFT_KEYWORDS } from "../controls/drift-removal.ts";
import type { BOUNDARY_KEYWORDS } from "../controls/spherical-boundary.ts";
import { MINIMIZER_BLOCK, MINIMIZER_KEYWORDS } from "../minimizers/keywords.ts";
import { MODULE_BLOCKS, MODULE_KEYWORDS } from "../modules.ts";
import { ELECTROSTATIC_METHODS } from "../nonbonded/electrostatics/index.ts";
import type { NONBONDED_KEYWORDS } from "../nonbonded/keywords.ts";
import { RESTRAINT_BLOCK, type RESTRAINT_KEYWORDS } from "../restraints/keywords.ts";
import { NEEDS_FIELD } from "../rnemd/fields.ts";
import {
  type Derivations,
  placeOf,
  RUN_KEYWORDS,
  type Section,
  type Settings,
  sectionOf,
  settingsOf,
} from "../settings.ts";
import type { TALLY_KEYWORDS } from "../tallies/keywords.ts";
import { defaultCutoff } from "./describe.ts";
import { FILE_KEYWORDS, OOPSE_KEYWORDS } from "./own-keywords.ts";
import { INERT_KEYWORDS, REFUSED_KEYWORDS } from "./passive-keywords.ts";

/** Those of the modules' keywords that this file speaks of. */
type Known = typeof NONBONDED_KEYWORDS &
  typeof TALLY_KEYWORDS &
  typeof DRIFT_KEYWORDS &
  typeof BOUNDARY_KEYWORDS &
  typeof RESTRAINT_KEYWORDS & { readonly uniformField: typeof OOPSE_KEYWORDS.electricField };

export const KEYWORDS = {
  ...RUN_KEYWORDS,
  ...MINIMIZER_KEYWORDS,
  ...(MODULE_KEYWORDS as Known),
  ...FILE_KEYWORDS,
  ...OOPSE_KEYWORDS,
  ...INERT_KEYWORDS,
  ...REFUSED_KEYWORDS,
} as const;

export type OpenMdKeywords = Settings<typeof KEYWORDS>;
type Given = Section<typeof KEYWORDS>;

/** They are used while the input is read or OpenMD's files are written, or what they ask for is done anyway. */
const USED_ELSEWHERE = /^(forceField\w*|initialConfig|statFileFormat|printPressureTensor)$/;

function checkPassiveKeywords(settings: Section<Options>): void {
  for (const [key, { describe, default: usual }] of Object.entries(REFUSED_KEYWORDS)) {
    if (settings.values[key] === usual) continue;
    const problem = `${key} asks for ${describe}, which simpipe does not have`;
    throw new InputError(
      placeOf(settings, key),
      problem,
      "Take it out. OpenMD reads it, but does not act on it either.",
    );
  }
}

/** OOPSE's keywords that OpenMD has since moved into the block, by their names there. */
const OLD_MINIMIZER_KEYWORDS = {
  method: "minimizer",
  maxIterations: "minimizerMaxIter",
  initialStepSize: "minimizerStepSize",
  functionEpsilon: "minimizerFTol",
  gradientNormEpsilon: "minimizerGTol",
};

function minimizerBlock({ keywords, blocks }: MetaData, { places, place }: Given): Section<Options> {
  const switchedOn = places.minimizer ? [{ key: "useMinimizer", text: "true", place: places.minimizer }] : [];
  const old = Object.entries(OLD_MINIMIZER_KEYWORDS).flatMap(([key, name]): Keyword[] => {
    const given = findKeyword(keywords, name);
    return given ? [{ ...given, key }] : [];
  });
  const given = blocks.flatMap((block) => (block.name === "minimizer" ? block.keywords : []));
  return sectionOf(MINIMIZER_BLOCK, [...switchedOn, ...old, ...given], place);
}

/** OOPSE's useSolidThermInt ties every object to the reference. A restraint with no selection does that. */
function einsteinCrystal(settings: Given): Section<Options> {
  const { values } = settings;
  const section = sectionOf(RESTRAINT_BLOCK, [], placeOf(settings, "useSolidThermInt"));
  const springs = {
    displacementSpringConstant: values.thermIntDistSpringConst,
    swingXSpringConstant: values.thermIntThetaSpringConst,
    swingYSpringConstant: values.thermIntThetaSpringConst,
    twistSpringConstant: values.thermIntOmegaSpringConst,
  };
  return { ...section, values: { ...section.values, ...springs, restraintType: "object", print: false } };
}

function blocksIn(metadata: MetaData, given: Given): Settings["blocks"] {
  const named = Object.entries(MODULE_BLOCKS).map(([name, table]) => {
    const blocks = metadata.blocks.filter((block) => block.name === name);
    return [name, blocks.map(({ keywords, place }) => sectionOf(table, keywords, place))];
  });
  const blocks: Record<string, Section<Options>[]> = Object.fromEntries(named);
  if (given.values.useSolidThermInt) {
    blocks.restraint = [...(given.values.useRestraints ? blocks.restraint : []), einsteinCrystal(given)];
  }
  return { ...blocks, minimizer: [minimizerBlock(metadata, given)] };
}

function profilesField({ blocks }: MetaData): boolean {
  const keywords = blocks.flatMap((block) => (block.name === "RNEMD" ? block.keywords : []));
  return NEEDS_FIELD.test(findKeyword(keywords, "outputFields")?.text ?? "");
}

/** OpenMD's defaults, and OOPSE's names for what the engine calls otherwise. */
function derivationsFor(
  system: OpenMdSystem,
  topology: Topology,
  section: Given,
  blocks: Settings["blocks"],
): Derivations<typeof KEYWORDS> {
  const isHeld =
    section.values.useSphericalBoundaryConditions || blocks.velocityField.at(-1)?.values.useVelocityField === true;
  const radiusOf = (given: Given["values"]): number => given.cutoffRadius ?? defaultCutoff(system, topology);
  return {
    cutoffRadius: radiusOf,
    switchingRadius: (given) => given.switchingRadius ?? 0.85 * radiusOf(given),
    dampingAlpha(given) {
      // OpenMD's default is too weak for an Ewald sum, which takes its own from ewaldTolerance.
      const method = findNamed(ELECTROSTATIC_METHODS, given.electrostaticSummationMethod ?? given.cutoffMethod ?? "");
      return given.dampingAlpha ?? (method?.latticeSum ? undefined : Math.max(0, 0.425 - 0.02 * radiusOf(given)));
    },
    cutoffMethod(given) {
      if (given.cutoffMethod || system.metadata.version > 0) return given.cutoffMethod ?? "shifted_force";
      // OOPSE's files have no such keyword. It switched, unless the electrostatic method was a shifted one.
      const summation = given.electrostaticSummationMethod;
      return summation === "shifted_force" || summation === "shifted_potential" ? summation : "switched";
    },
    outputElectricField: (given) => given.outputElectricField || profilesField(system.metadata),
    uniformField: (given) => given.uniformField ?? given.electricField,
    useRestraints: (given) => given.useRestraints || given.useSolidThermInt,
    useThermodynamicIntegration: (given) =>
      given.useThermodynamicIntegration || given.useLiquidThermInt || given.useSolidThermInt,
    minimizerWriteFreq: (given) => given.minimizerWriteFreq || given.minimizerWriteFrq,
    // Frozen molecules or a flow hold the system from outside, and removing its drift would work against them.
    conserveLinearMomentum: (given) => !isHeld && given.conserveLinearMomentum,
    conserveAngularMomentum: (given) => !isHeld && given.conserveAngularMomentum,
  };
}

export function keywordsOf(system: OpenMdSystem, topology: Topology, minimize = false): OpenMdKeywords {
  const { metadata } = system;
  const section = sectionOf(KEYWORDS, metadata.keywords, { file: metadata.file });
  const blocks = blocksIn(metadata, section);
  const settings = settingsOf(section, blocks, derivationsFor(system, topology, section, blocks));
  checkPassiveKeywords(settings);
  const minimizes = minimize || settings.blocks.minimizer[0].values.useMinimizer === true;
  const isUsed = (key: string): boolean =>
    USED_ELSEWHERE.test(key) ||
    (minimizes && key.startsWith("minimizer")) ||
    (section.values.useSolidThermInt && key.startsWith("thermInt"));
  for (const key of Object.keys(KEYWORDS).filter(isUsed)) settings.used.add(key);
  return settings;
}
