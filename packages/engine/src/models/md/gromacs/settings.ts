// From an .mdp to the engine's settings.
import { InputError, sameName } from "@simpipe/core";
import type { Assignment } from "../../../settings.ts";
import { blocksFrom, isForBlockNamed } from "../block-settings.ts";
import { NEVER } from "../clock.ts";
import type { SystemDescription } from "../description.ts";
import { MINIMIZER_BLOCK, MINIMIZER_KEYWORDS } from "../minimizers/keywords.ts";
import { MODULE_KEYWORDS } from "../modules.ts";
import { PULL_BLOCK } from "../pull/keywords.ts";
import { RUN_KEYWORDS, type Settings, sectionOf, settingsOf } from "../settings.ts";
import { barostatKeywords } from "./barostats.ts";
import { cutoffKeywords } from "./cutoffs.ts";
import type { Groups } from "./groups.ts";
import type { Mdp } from "./mdp.ts";
import { driftRemovalOf, thermostatsOf } from "./thermostats.ts";
import { KJ, NM, PS } from "./units.ts";

export const ENGINE_KEYWORDS = { ...RUN_KEYWORDS, ...MINIMIZER_KEYWORDS, ...MODULE_KEYWORDS };
const MINIMIZER_PREFIX = /^minimizer\./i;

/** The blocks that --set may fill. */
export function isInBlock(assignment: Assignment): boolean {
  return MINIMIZER_PREFIX.test(assignment.key) || isForBlockNamed("pull", assignment);
}

const MINIMIZERS: Readonly<Record<string, string>> = { steep: "SD", cg: "CG", "l-bfgs": "BFGS" };

export interface Circumstances {
  readonly groups: Groups;
  /** The engine's own keywords, from --set. They win. */
  readonly keywords: readonly Assignment[];
  /** Of the starting box, in Å³. */
  readonly volume: number;
  /** The run minimizes whatever its integrator. */
  readonly minimize: boolean;
  /** The starting velocities are known to belong to the time of the positions. */
  readonly hasOnStepVelocities: boolean;
  /** What stands for a seed of -1. Undefined: the engine's default. `from` is the option that asks for it. */
  chosenSeed(from: "gen-seed" | "ld-seed"): number | undefined;
}

export interface RunSettings extends Pick<SystemDescription, "bathGroups" | "driftGroups"> {
  readonly settings: Settings;
}

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}

/** A frame holds all that any of the options asks for. 0 if none asks for anything. */
function stepsBetweenFrames(mdp: Mdp): number {
  return (["nstxout", "nstvout", "nstfout", "nstxout-compressed"] as const)
    .map((name) => mdp.get(name))
    .reduce(greatestDivisor);
}

/** In fs. */
export function startingTime(mdp: Mdp): number {
  return (mdp.get("tinit") + mdp.get("init-step") * mdp.get("dt")) * PS;
}

function scheduleKeywords(mdp: Mdp): Assignment[] {
  const dt = mdp.get("dt") * PS;
  const steps = mdp.get("nsteps") < 0 ? NEVER : mdp.get("nsteps");
  const frames = stepsBetweenFrames(mdp);
  const rows = mdp.get("nstenergy");
  return [
    mdp.keyword("dt", dt, "dt"),
    mdp.keyword("useInitialTime", startingTime(mdp) !== 0, "tinit"),
    mdp.keyword("runTime", startingTime(mdp) + steps * dt, "nsteps"),
    ...(frames > 0 ? [mdp.keyword("sampleTime", frames * dt, "nstxout")] : []),
    ...(rows > 0 ? [mdp.keyword("statusTime", rows * dt, "nstenergy")] : []),
  ];
}

/** One seed serves all random numbers. GROMACS's -1 stands for a new one each time. */
function seedOf(mdp: Mdp, hasRandomBath: boolean, { keywords, chosenSeed }: Circumstances): number | undefined {
  const names = [...(mdp.get("gen-vel") ? ["gen-seed" as const] : []), ...(hasRandomBath ? ["ld-seed" as const] : [])];
  const seeds = names.map((name) => mdp.get(name));
  if (seeds.length === 0 || keywords.some(({ key }) => sameName(key, "seed"))) return undefined;
  const chosen = seeds[0] === -1 ? chosenSeed(names[0]) : undefined;
  const given = seeds.filter((seed) => seed !== -1);
  if (chosen !== undefined || given.length === 0) return chosen;
  return given.reduce((mixed, each) => (Math.imul(mixed, 0x9e3779b1) + each) >>> 0, 0);
}

function velocityKeywords(mdp: Mdp, hasRandomBath: boolean, circumstances: Circumstances): Assignment[] {
  const draws = mdp.get("gen-vel");
  const seed = seedOf(mdp, hasRandomBath, circumstances);
  const isLeapFrog = mdp.get("integrator") === "md" || mdp.get("integrator") === "sd";
  return [
    ...(seed !== undefined ? [mdp.keyword("seed", seed, "gen-seed")] : []),
    ...(draws
      ? [mdp.keyword("tempSet", true, "gen-vel"), mdp.keyword("drawTemp", mdp.get("gen-temp"), "gen-temp")]
      : []),
    mdp.keyword("velocitiesLag", isLeapFrog && !draws && !circumstances.hasOnStepVelocities, "integrator"),
  ];
}

function dynamicsOf(
  mdp: Mdp,
  circumstances: Circumstances,
): { keywords: Assignment[] } & Omit<RunSettings, "settings"> {
  const { groups, volume } = circumstances;
  const thermostats = thermostatsOf(mdp, groups);
  const forAll = circumstances.keywords.find(({ key }) => /^(targetTemp|temperatureRamp)$/i.test(key));
  if (forAll && thermostats?.bathGroups) {
    throw new InputError(
      forAll.place,
      `${forAll.key} has no effect on the groups of tc-grps`,
      "Set ref-t or annealing instead.",
    );
  }
  const drift = driftRemovalOf(mdp, groups);
  const keywords = [
    ...scheduleKeywords(mdp),
    mdp.keyword("ensemble", thermostats ? "NVT" : "NVE", "tcoupl"),
    ...(thermostats?.keywords ?? []),
    ...barostatKeywords(mdp, thermostats?.temperature, volume / groups.atomCount),
    ...drift.keywords,
    mdp.keyword("printBox", mdp.get("pcoupl") !== "no", "pcoupl"),
  ];
  const isRandom = keywords.some(({ text }) => /^(langevin|(velocity|cell)_rescaling)$/.test(text));
  keywords.push(...velocityKeywords(mdp, isRandom, circumstances));
  return { keywords, bathGroups: thermostats?.bathGroups, driftGroups: drift.driftGroups };
}

function minimizerKeywords(mdp: Mdp, method: string): Assignment[] {
  return [
    mdp.keyword("useMinimizer", true, "integrator"),
    mdp.keyword("method", method, "integrator"),
    mdp.keyword("maxIterations", mdp.get("nsteps") < 0 ? NEVER : mdp.get("nsteps"), "nsteps"),
  ];
}

export function runSettingsOf(mdp: Mdp, circumstances: Circumstances): RunSettings {
  const method = MINIMIZERS[mdp.get("integrator")];
  const minimizes = method !== undefined || circumstances.minimize;
  const { keywords, ...groups } = minimizes
    ? { keywords: [mdp.keyword("minimizerWriteFreq", method ? stepsBetweenFrames(mdp) : 0, "nstxout")] }
    : dynamicsOf(mdp, circumstances);
  const own = circumstances.keywords.filter((each) => !isInBlock(each));
  const forMinimizer = circumstances.keywords.filter(({ key }) => MINIMIZER_PREFIX.test(key));
  const criteria = minimizes
    ? [
        ...(method ? minimizerKeywords(mdp, method) : []),
        mdp.keyword("largestForce", (mdp.get("emtol") * KJ) / NM, "emtol"),
        mdp.keyword("initialStepSize", mdp.get("emstep") * NM, "emstep"),
        ...forMinimizer.map((each) => ({ ...each, key: each.key.replace(MINIMIZER_PREFIX, "") })),
      ]
    : // A minimization that the state comes from is over.
      [mdp.keyword("maxIterations", 0, "integrator")];
  const all = [
    ...cutoffKeywords(mdp),
    ...keywords,
    mdp.keyword("outputForceVector", mdp.get("nstfout") > 0, "nstfout"),
    ...own,
  ];
  const blocks = {
    pull: blocksFrom("pull", PULL_BLOCK, circumstances.keywords),
    minimizer: [sectionOf(MINIMIZER_BLOCK, criteria, mdp.place)],
  };
  return { ...groups, settings: settingsOf(sectionOf(ENGINE_KEYWORDS, all, mdp.place), blocks) };
}
