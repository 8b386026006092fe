import { randomInt } from "node:crypto";
import { describePlace, InputError, LIMITS, type Place, quote, suggest, type ValuesOf, warn } from "@simpipe/core";
import type { BeadShape } from "@simpipe/io";
import { type Assignment, resolveSettings } from "../../settings.ts";
import { surfaceArea } from "./bead-shape.ts";
import { IGNORED_KEYS, isIgnored, KEYWORDS } from "./keywords.ts";

export type Parameters = ValuesOf<typeof KEYWORDS>;
type Key = keyof Parameters;
type PlaceOf = (...keys: Key[]) => Place;

/** Steps are counted in 32 bits. */
const MAX_STEPS = 2e9;
/** Each node's neighbours are among the harbingers, so the work grows as the square of their number. */
const MAX_HARBINGERS = 100_000;

export function shapeOf(parameters: Parameters): BeadShape {
  return {
    radius: parameters.RADIUS,
    halfLength: parameters.SHAPE === "CAPSULE" ? parameters.CAPSULE_HALF_LINEAR : 0,
    stretch: parameters.SHAPE === "ELLIPSOID" ? parameters.ELLIPSOID_STRETCHFACTOR : 1,
  };
}

/** λ, in µm/pN: it turns a force into one step's displacement. */
export function stepPerForce({ FORCE_SCALE_FACT, DELTA_T }: Parameters): number {
  return FORCE_SCALE_FACT * DELTA_T;
}

/** λ for a free node, which VISCOSITY makes smaller. */
export function nodeStepPerForce(parameters: Parameters): number {
  const { VISCOSITY, VISCOSITY_FACTOR, VISCOSITY_EDGE_FACTOR, NON_VISC_WEIGHTING } = parameters;
  const drag = VISCOSITY ? 1 + (VISCOSITY_FACTOR * VISCOSITY_EDGE_FACTOR) / NON_VISC_WEIGHTING : 1;
  return stepPerForce(parameters) / drag;
}

export function birthsPerStep(parameters: Parameters): number {
  return parameters.P_NUC * surfaceArea(shapeOf(parameters)) * parameters.DELTA_T;
}

/** As in Comet, steps after the last whole frame are dropped. */
export function scheduleOf(parameters: Parameters): { frameInterval: number; lastStep: number } {
  const steps = Math.round(parameters.TOTAL_SIMULATION_TIME / parameters.DELTA_T);
  const frameInterval = Math.max(1, Math.floor(steps / parameters.TOT_FRAMES));
  return { frameInterval, lastStep: Math.min(steps, frameInterval * parameters.TOT_FRAMES) };
}

/** The key in capitals. `seed`, which the other models use, stands for RAND_SEED. */
export function canonical(assignment: Assignment): Assignment {
  const key = assignment.key.toUpperCase();
  return { ...assignment, key: key === "SEED" ? "RAND_SEED" : key };
}

/** Comet lets an unknown key in its file pass. In `--set` it can only be a slip. */
function known(assignments: readonly Assignment[], unknownKeys: "warn" | "refuse"): Assignment[] {
  return assignments.map(canonical).filter(({ key, text, place }) => {
    if (key === "RESTORE_FROM_FRAME" && Number(text) > 0) {
      warn(`${describePlace(place)}: ${key} is ignored. To continue a run, give its dump to simpipe run.`);
    }
    if (key in KEYWORDS || isIgnored(key)) return key in KEYWORDS;
    const remedy = suggest(key, [...Object.keys(KEYWORDS), ...IGNORED_KEYS]);
    if (unknownKeys === "refuse") throw new InputError(place, `unknown keyword ${quote(key)}`, remedy);
    warn(`${describePlace(place)}: unknown keyword ${quote(key)} is ignored. ${remedy}`);
    return false;
  });
}

/**
 * Comet turns NUC_LINK_BREAKAGE_DIST into a force as it reads, with the stiffness so far. An override of the stiffness
 * acts as if it stood in the file, where the usual order has it first.
 */
function attachmentStrength(given: readonly Assignment[], overrides: readonly Assignment[]): Partial<Parameters> {
  const all = [...given, ...overrides];
  const last = all.findLastIndex(({ key }) => key.startsWith("NUC_LINK_BREAKAGE_"));
  if (all[last]?.key !== "NUC_LINK_BREAKAGE_DIST") return { NUC_LINK_BREAKAGE_DIST: undefined };
  const { NUC_LINK_FORCE, NUC_LINK_BREAKAGE_DIST = 0 } = resolveSettings(KEYWORDS, [
    ...given.slice(0, last + 1),
    ...overrides,
  ]).values;
  const NUC_LINK_BREAKAGE_FORCE = NUC_LINK_FORCE * NUC_LINK_BREAKAGE_DIST;
  if (NUC_LINK_FORCE === resolveSettings(KEYWORDS, all).values.NUC_LINK_FORCE) return { NUC_LINK_BREAKAGE_FORCE };
  warn(
    `${describePlace(all[last].place)}: NUC_LINK_BREAKAGE_DIST stands before NUC_LINK_FORCE, so as in Comet it means ` +
      `a force of ${NUC_LINK_BREAKAGE_FORCE} pN. Move it down if it should be the distance.`,
  );
  return { NUC_LINK_BREAKAGE_FORCE, NUC_LINK_BREAKAGE_DIST: undefined };
}

/** Explicit Euler steps diverge when λ times a mode's stiffness exceeds 2. These modes are sure to be there. */
function checkTimeStep(parameters: Parameters, placeOf: PlaceOf): void {
  const { LINK_FORCE, XLINK_NODE_RANGE, LINK_POWER_SCALE, DASHPOT_IMPEDANCE, DELTA_T } = parameters;
  const slowing = nodeStepPerForce(parameters) / stepPerForce(parameters);
  const makesLinks = parameters.P_XLINK > 0 && parameters.MAX_LINKS_PER_NEW_NODE > 0;
  if (makesLinks && DASHPOT_IMPEDANCE * slowing >= 0.5) {
    const problem = `DASHPOT_IMPEDANCE ${DASHPOT_IMPEDANCE} makes every link unstable, at any time step`;
    throw new InputError(placeOf("DASHPOT_IMPEDANCE"), problem, "Keep it well below 0.5; Comet's default is 0.01.");
  }
  const link = makesLinks ? (2 * LINK_FORCE) / (XLINK_NODE_RANGE / 2) ** (1 + LINK_POWER_SCALE) : 0;
  const stiffness = Math.max(link, parameters.STICK_TO_NUCLEATOR ? parameters.NUC_LINK_FORCE : 0);
  const growth = nodeStepPerForce(parameters) * stiffness;
  if (growth <= 2) return;
  throw new InputError(
    placeOf("DELTA_T", "FORCE_SCALE_FACT"),
    `the time step DELTA_T = ${DELTA_T} s makes the network unstable: a single spring would overshoot at every step`,
    `Make DELTA_T about ${Number(((0.04 * DELTA_T) / growth).toPrecision(1))} s, or lower FORCE_SCALE_FACT.`,
  );
}

function checkLimits(parameters: Parameters, placeOf: PlaceOf): void {
  const { TOTAL_SIMULATION_TIME, DELTA_T, COVERSLIPGAP, RADIUS, CROSSLINKDELAY } = parameters;
  if (parameters.TEST_SQUASH) {
    const problem = "TEST_SQUASH, Comet's compression test of a saved shell, is not supported";
    throw new InputError(placeOf("TEST_SQUASH"), problem, "Set it to false.");
  }
  if (TOTAL_SIMULATION_TIME / DELTA_T > MAX_STEPS) {
    const place = placeOf("TOTAL_SIMULATION_TIME", "DELTA_T");
    throw new InputError(place, `the run has more than ${MAX_STEPS} steps`, "Shorten it, or raise DELTA_T.");
  }
  if (COVERSLIPGAP > 0 && COVERSLIPGAP < 2 * RADIUS) {
    const problem = `the bead, ${2 * RADIUS} µm wide, does not fit in a COVERSLIPGAP of ${COVERSLIPGAP} µm`;
    throw new InputError(placeOf("COVERSLIPGAP", "RADIUS"), problem, "Widen the gap, or set it to 0 for no walls.");
  }
  const births = birthsPerStep(parameters);
  if (births * CROSSLINKDELAY > MAX_HARBINGERS || births * scheduleOf(parameters).lastStep > LIMITS.objects) {
    throw new InputError(
      placeOf("P_NUC", "RADIUS"),
      `${births.toPrecision(3)} births a step give more than ${MAX_HARBINGERS} harbingers or ${LIMITS.objects} nodes`,
      "Lower P_NUC, RADIUS, CROSSLINKDELAY or TOTAL_SIMULATION_TIME.",
    );
  }
}

/** The checked parameters of a file and its overrides, with a definite seed. */
export function resolveParameters(
  file: string,
  fromFile: readonly Assignment[],
  fromOptions: readonly Assignment[] = [],
): Parameters {
  const [given, overrides] = [known(fromFile, "warn"), known(fromOptions, "refuse")];
  if (given.length === 0) {
    throw new InputError({ file }, "it sets none of Comet's parameters", "See an example: simpipe init actin");
  }
  const { values, places } = resolveSettings(KEYWORDS, [...given, ...overrides]);
  const RAND_SEED = values.RAND_SEED < 0 ? randomInt(2 ** 31) : values.RAND_SEED;
  const parameters = { ...values, ...attachmentStrength(given, overrides), RAND_SEED };
  const placeOf: PlaceOf = (...keys) => keys.map((key) => places[key]).find(Boolean) ?? { file };
  checkTimeStep(parameters, placeOf);
  checkLimits(parameters, placeOf);
  return parameters;
}
