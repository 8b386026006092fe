// How the non-bonded terms end, from the keywords.
import {
  add,
  type Box,
  boxWidths,
  describePlace,
  findNamed,
  InputError,
  latticeVectors,
  norm,
  type Place,
  scale,
  warn,
} from "@simpipe/core";
import { placeOf, required, type Settings } from "../settings.ts";
import type { PROBE_KEYWORDS } from "../tallies/keywords.ts";
import { dampingFor, shareAtCutoff } from "./electrostatics/damping.ts";
import { ELECTROSTATIC_METHODS } from "./electrostatics/index.ts";
import type { ElectrostaticMethod, Screening } from "./electrostatics/method.ts";
import { hard } from "./electrostatics/truncated.ts";
import type { NONBONDED_KEYWORDS } from "./keywords.ts";
import type { Modifier } from "./potentials/truncation.ts";

export type NonbondedSettings = Settings<typeof NONBONDED_KEYWORDS & typeof PROBE_KEYWORDS>;
export type Cutoffs = Omit<Screening, "precision" | "furthest" | "shiftsDensity">;

/** An Ewald sum that drops more than this share of Coulomb's law at the cutoff gets a warning. */
const LARGEST_SHARE = 1e-3;

function plainDamping(settings: NonbondedSettings): number {
  return settings.values.electrostaticScreeningMethod === "damped" ? required(settings, "dampingAlpha", "damping") : 0;
}

function ewaldDamping(settings: NonbondedSettings, radius: number): number {
  const alpha = settings.values.dampingAlpha;
  if (alpha === undefined) return dampingFor(settings.values.ewaldTolerance, radius);
  const place = placeOf(settings, "dampingAlpha");
  const remedy = `Leave dampingAlpha out, or set it to about ${(3.5 / radius).toPrecision(2)}, which is 3.5 / cutoffRadius.`;
  if (alpha === 0) throw new InputError(place, "the Ewald sum needs damping", remedy);
  const share = shareAtCutoff(alpha, radius);
  if (share > LARGEST_SHARE) {
    const problem = `the damping is weak: the Ewald sum drops ${(100 * share).toPrecision(2)}% of Coulomb's law at the cutoff`;
    warn(`${describePlace(place)}: ${problem}. ${remedy}`);
  }
  return alpha;
}

function modifierOf(settings: NonbondedSettings, radius: number, method: string): Modifier | undefined {
  const name = settings.values.vanDerWaalsModifier;
  if (name === undefined) return undefined;
  const refusal = (key: keyof typeof NONBONDED_KEYWORDS, problem: string, remedy: string): InputError =>
    new InputError(placeOf(settings, key), problem, remedy);
  if (method !== "hard" && !findNamed(ELECTROSTATIC_METHODS, method)?.latticeSum) {
    const problem = `cutoffMethod = ${method} and vanDerWaalsModifier both say how the potentials end`;
    throw refusal("vanDerWaalsModifier", problem, "Set cutoffMethod = hard, and electrostaticSummationMethod.");
  }
  const end = settings.values.vanDerWaalsRadius ?? radius;
  if (end > radius) {
    const problem = `the van der Waals terms end at ${end} Å, beyond the cutoff of ${radius} Å`;
    throw refusal("vanDerWaalsRadius", problem, "Make it the smaller of the two.");
  }
  if (!name.endsWith("switch")) return { name, start: end, end };
  const start = required(settings, "switchingRadius", "a switch");
  if (start < end) return { name, start, end };
  throw refusal("switchingRadius", `the switch starts at ${start} Å, but ends at ${end} Å`, "Let it start before.");
}

/** A keyword is looked at only where it counts, so that one without an effect can be told. */
export function resolveCutoffs(settings: NonbondedSettings, isCharged: boolean): Cutoffs {
  const { values } = settings;
  const radius = required(settings, "cutoffRadius", "a run");
  const method = required(settings, "cutoffMethod", "a run");
  const isSwitched = method === "switched";
  const switchingRadius = isSwitched ? required(settings, "switchingRadius", "a switch") : radius;
  if (switchingRadius > radius) {
    const problem = `switchingRadius (${switchingRadius} Å) lies beyond cutoffRadius (${radius} Å)`;
    throw new InputError(placeOf(settings, "switchingRadius"), problem, "Make it the smaller of the two.");
  }
  const switchingFunction = isSwitched ? values.switchingFunctionType : "cubic";
  const modifier = modifierOf(settings, radius, method);
  const ending = { radius, method, switchingRadius, switchingFunction, modifier } as const;
  if (!isCharged) return { ...ending, electrostatics: hard, alpha: 0, tolerance: 0, dielectric: 1 };
  const electrostatics = findNamed(
    ELECTROSTATIC_METHODS,
    values.electrostaticSummationMethod ?? method,
  ) as ElectrostaticMethod;
  return {
    ...ending,
    electrostatics,
    alpha: electrostatics.latticeSum ? ewaldDamping(settings, radius) : plainDamping(settings),
    shiftsRealSpace: electrostatics.latticeSum !== undefined && values.shiftEwaldPotential,
    tolerance: electrostatics.hasMesh ? values.ewaldTolerance : 0,
    dielectric: electrostatics.usesDielectric ? values.dielectric : 1,
  };
}

export function describeCutoffs(
  { radius, method, modifier, electrostatics, alpha }: Cutoffs,
  isCharged: boolean,
): string[] {
  const damping = alpha > 0 ? ` with damping ${Number(alpha.toPrecision(4))}/Å` : "";
  const cutoff = `cutoff ${Number(radius.toPrecision(6))} Å (${modifier?.name ?? method})`;
  return isCharged ? [cutoff, `electrostatics ${electrostatics.names[0]}${damping}`] : [cutoff];
}

/** The pair loop and the search look one cell beyond the nearest. A rhombic dodecahedron needs 1/√2. */
const MOST_OF_WIDTH = 0.75;

/** Half the distance between an atom's nearest images. Beyond that, another atom would meet two of them. */
export function largestCutoff(box: Box): number {
  const [a, b, c] = latticeVectors(box);
  const steps = [-1, 0, 1];
  const shifts = steps.flatMap((i) =>
    steps.flatMap((j) => steps.map((k) => add(add(scale(a, i), scale(b, j)), scale(c, k)))),
  );
  const shortest = Math.min(...shifts.map(norm).filter((length) => length > 0));
  return Math.min(shortest / 2, MOST_OF_WIDTH * Math.min(...boxWidths(box)));
}

export function checkCutoffFits(radius: number, box: Box, place: Place): void {
  if (radius <= Math.min(...boxWidths(box)) / 2) return;
  const half = largestCutoff(box);
  if (radius <= half * (1 + 1e-12)) return;
  const copies = boxWidths(box).map((width) => Math.ceil((2 * radius) / width));
  const input = place.file.endsWith(".omd") ? place.file : "INPUT.omd";
  throw new InputError(
    place,
    `the cutoff of ${Number(radius.toPrecision(6))} Å is more than half the box, which allows ${half.toFixed(3)} Å`,
    `Set cutoffRadius to ${Math.floor(10 * half) / 10} or less, or replicate the system: simpipe transform ${input} --replicate ${copies} -o larger.omd`,
  );
}
