// What the cutoff takes from the van der Waals terms of a uniform fluid, in which g(r) = 1:
// E = (2π/V) Σ Nₐ N_b ∫ r² (u − ũ) dr, over all ordered pairs of types, where ũ is u as cut, shifted or switched.
import { type Expression, evaluate, formula, minus, power, times, variable } from "@simpipe/compute";
import { boxVolume, InputError, type Place, sum, type Topology } from "@simpipe/core";
import type { PairPotential } from "../description.ts";
import type { ForceTerm } from "../force-term.ts";
import type { Tally } from "../tally.ts";
import { addVolumeTerm } from "./electrostatics/lab-moments.ts";
import { perAtom } from "./own-atoms.ts";
import type { PairContext } from "./pair-set.ts";
import { modified } from "./potentials/modifiers.ts";
import { type Cutoff, cutoffSwitch } from "./potentials/truncation.ts";

const PANELS = 24;
/** Gauss's rule of three points on each panel of [0, 1]. */
const NODES = Array.from({ length: PANELS }, (_, panel) =>
  [-1, 0, 1].map((side) => ({
    x: (panel + 0.5 + side * Math.sqrt(0.15)) / PANELS,
    weight: (side === 0 ? 8 : 5) / (18 * PANELS),
  })),
).flat();

const r2 = variable();
const SEPARATION = { d: [], r: power(r2, 0.5), r2 };

function valuesAt(f: Expression, distances: readonly number[]): readonly number[] {
  const values = evaluate(f, [[r2, distances.map((r) => r * r)]]);
  return typeof values === "number" ? distances.map(() => values) : values;
}

/** ∫ r² f dr from `start` to `end`. */
function integralBetween(f: Expression, start: number, end: number): number {
  const distances = NODES.map(({ x }) => start + x * (end - start));
  return (end - start) * sum(valuesAt(f, distances).map((value, n) => NODES[n].weight * distances[n] ** 2 * value));
}

/** ∫ r² f dr from `start` to infinity, over x = start/r. */
function integralBeyond(f: Expression, start: number): number {
  const distances = NODES.map(({ x }) => start / x);
  return sum(valuesAt(f, distances).map((value, n) => NODES[n].weight * distances[n] ** 4 * value)) / start;
}

/** The rule holds for a potential that falls at least as 1/r⁴. */
function fallsFastEnough(u: Expression, radius: number): boolean {
  const [far, further] = valuesAt(u, [1e3 * radius, 1e4 * radius]);
  return Math.abs(further) <= 1.01e-4 * Math.abs(far);
}

/**
 * In kcal Å³/mol. The virial is −⅓ ∫ r³ (u′ − ũ′) dr. By parts that is the energy's integral, and r³ ũ/3 at the
 * cutoff: no force stands for the step that a hard cutoff leaves there.
 */
function missingIntegrals(u: Expression, cutoff: Cutoff): { energy: number; virial: number; shift: number } {
  const { modifier } = cutoff;
  const radius = modifier?.end ?? cutoff.radius;
  const switchingRadius = modifier?.start ?? cutoff.switchingRadius;
  const kept = times(modified(u, SEPARATION, { ...cutoff, radius }), cutoffSwitch(SEPARATION, cutoff));
  const start = switchingRadius < radius ? switchingRadius : 0;
  // A modifier takes a constant from the potential where it does not switch it.
  const shift = modifier ? valuesAt(minus(u, kept), [Math.max(switchingRadius, 0.1 * radius)])[0] : 0;
  const energy = (shift * start ** 3) / 3 + integralBetween(minus(u, kept), start, radius) + integralBeyond(u, radius);
  return { energy, virial: energy + (radius ** 3 * valuesAt(kept, [radius])[0]) / 3, shift };
}

function atomsOfEachType({ components, molecules }: Topology): [type: number, count: number][] {
  const counts = new Map<number, number>();
  for (const { molecule, count } of components) {
    for (const { type } of molecules[molecule].atoms) counts.set(type, (counts.get(type) ?? 0) + count);
  }
  return [...counts].filter(([, count]) => count > 0);
}

function expressionOf({ energy, parameters }: PairPotential): Expression {
  return formula(energy, { ...parameters, r: SEPARATION.r });
}

/** Two types in this order, and their `missingIntegrals`. */
interface TypePair {
  readonly a: number;
  readonly b: number;
  readonly energy: number;
  readonly virial: number;
}

function tallyTail(
  context: PairContext,
  { pairs, constant }: Tail,
  volume: number,
  inPressure: boolean,
  tally: Tally,
): void {
  const { topology, atoms, world } = context;
  const counts = new Map(atomsOfEachType(topology));
  const countOf = (type: number): number => counts.get(type) ?? 0;
  const types = perAtom(
    context,
    new Int32Array(atoms.count),
    (template, atom) => topology.molecules[template].atoms[atom].type,
  );
  const ofEachAtom = constant / sum([...counts.values()]);
  const shares = topology.atomTypes.map(() => ({ energy: ofEachAtom, virial: 0 }));
  const perPair = (2 * Math.PI) / volume;
  for (const { a, b, energy, virial } of pairs) {
    shares[a].energy += perPair * countOf(b) * energy;
    if (inPressure) shares[a].virial += perPair * countOf(b) * virial;
  }
  for (const [atom, type] of types.entries()) tally.addVolumeTerm(atom, shares[type].energy, shares[type].virial);

  const { selected } = tally.request;
  if (!selected) return;
  const others = new Float64Array(topology.atomTypes.length);
  for (const [atom, type] of types.entries()) others[type] += 1 - selected[atom];
  world.sum(others);
  const ofPair = ({ a, b, energy }: TypePair): number =>
    perPair * energy * (countOf(a) * countOf(b) - others[a] * others[b]);
  if (world.rank === 0) tally.selectionEnergy += sum(pairs.map(ofPair)) + constant - ofEachAtom * sum(others);
}

/** The energy is `energy`/V + `constant`, and the virial `virial`/V. */
interface Tail extends Readonly<Record<"energy" | "virial" | "constant", number>> {
  readonly pairs: readonly TypePair[];
}

/** Of the N²/2 pairs in a uniform fluid, N/2 are of an atom with itself, and have lost no shift. */
function meanTail({ topology, screening }: PairContext, potential: PairPotential): Tail {
  const counts = atomsOfEachType(topology);
  const atoms = sum(counts.map(([, count]) => count));
  const { energy, virial, shift } = missingIntegrals(expressionOf(potential), screening);
  const weight = 2 * Math.PI * atoms ** 2;
  const pairs = counts.flatMap(([a]) => counts.map(([b]) => ({ a, b, energy, virial })));
  return { energy: weight * energy, virial: weight * virial, constant: (-atoms * shift) / 2, pairs };
}

function tailByTypes({ topology, forceField, screening }: PairContext, refusal: (problem: string) => Error): Tail {
  const counts = atomsOfEachType(topology);
  let energy = 0;
  let virial = 0;
  const pairs: TypePair[] = [];
  for (const [index, [a, countA]] of counts.entries()) {
    for (const [b, countB] of counts.slice(index)) {
      const { isotropic, gayBerne } = forceField.between(a, b);
      const between = `between ${topology.atomTypes[a].name} and ${topology.atomTypes[b].name}`;
      if (gayBerne) throw refusal(`simpipe does not have the tail of the Gay-Berne potential, which acts ${between}`);
      if (!isotropic) continue;
      const u = expressionOf(isotropic);
      if (!fallsFastEnough(u, screening.radius))
        throw refusal(`the potential ${between} falls more slowly than 1/r⁴, and so has no dispersion tail`);
      const missing = missingIntegrals(u, screening);
      pairs.push({ a, b, ...missing });
      if (a !== b) pairs.push({ a: b, b: a, ...missing });
      const weight = 2 * Math.PI * countA * countB * (a === b ? 1 : 2);
      energy += weight * missing.energy;
      virial += weight * missing.virial;
    }
  }
  return { energy, virial, constant: 0, pairs };
}

/** `place` is that of the keyword that asks for it. */
export function dispersionTail(context: PairContext, place: Place, inPressure: boolean): ForceTerm {
  const { forceField, periodic, world } = context;
  const refusal = (problem: string): InputError =>
    new InputError(place, problem, "Set useLongRangeCorrections = false.");
  if (!periodic) throw refusal("the dispersion tail needs a periodic box");
  const { meanPair } = forceField;
  const tail = meanPair ? meanTail(context, meanPair) : tailByTypes(context, refusal);
  const { energy, virial, constant } = tail;
  return {
    compute(box, report) {
      if (!report) return;
      // It belongs to all ranks at once, so the first reports it.
      const perVolume = world.rank === 0 ? 1 / boxVolume(box) : 0;
      report.energies.tailPotential = energy * perVolume + (world.rank === 0 ? constant : 0);
      if (inPressure) addVolumeTerm(report.virial, virial * perVolume);
      if (report.tally) tallyTail(context, tail, boxVolume(box), inPressure, report.tally);
    },
  };
}
