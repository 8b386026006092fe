// What the cutoff takes from the van der Waals terms of a uniform fluid, in which g(r) = 1:
// E = (2π/V) Σ Nₐ N_b ∫ r² (u − ũ) dr, over all ordered pairs of types, where ũ is u as cut, shifted or switched.
import {
  type Expression,
  evaluate,
  formula,
  minus,
  type Node,
  nodeOf,
  power,
  term,
  times,
  variable,
} from "@simpipe/compute";
import { boxVolume, InputError, type Place, sum, type Topology } from "@simpipe/core";
import type { MixingRule, PairPotential } from "../description.ts";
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

type Integrals = Readonly<Record<"energy" | "virial", number>>;

/**
 * In kcal Å³/mol. The virial is −⅓ ∫ r³ (u′ − ũ′) dr. By parts that is the energy's integral, and r³ ũ/3 at the
 * cutoff: no force stands for the step that a hard cutoff leaves there.
 */
function missingIntegrals(u: Expression, cutoff: Cutoff): Integrals & { readonly shift: number } {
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

function atomsOfEachType({ atomTypes, components, molecules }: Topology): Float64Array {
  const counts = new Float64Array(atomTypes.length);
  for (const { molecule, count } of components) {
    for (const { type } of molecules[molecule].atoms) counts[type] += count;
  }
  return counts;
}

function expressionOf({ energy, parameters }: PairPotential): Expression {
  return formula(energy, { ...parameters, r: SEPARATION.r });
}

/** For each type a, Σ N_b × (the `missingIntegrals` of a and b). */
type Sums = Readonly<Record<keyof Integrals, Float64Array>>;

interface Tail {
  /** `counts` has N_b for every type. */
  sumsOver(counts: Float64Array): Sums;
  /** The part of the energy that does not fall as 1/V. */
  readonly constant: number;
}

/** Over all ordered pairs of atoms: the energy or the virial, times V. */
function total(counts: Float64Array, sums: Float64Array): number {
  return 2 * Math.PI * sum(counts.map((count, type) => count * sums[type]));
}

/** Of the N²/2 pairs in a uniform fluid, N/2 are of an atom with itself, and have lost no shift. */
function meanTail({ topology, screening }: PairContext, potential: PairPotential): Tail {
  const { energy, virial, shift } = missingIntegrals(expressionOf(potential), screening);
  return {
    sumsOver(counts) {
      const atoms = sum(counts);
      return { energy: counts.map(() => atoms * energy), virial: counts.map(() => atoms * virial) };
    },
    constant: (-sum(atomsOfEachType(topology)) * shift) / 2,
  };
}

/**
 * The `missingIntegrals` of many potentials, or undefined for one that has none. They are linear in the potential, and
 * most potentials are sums of a few powers of r, each of which is integrated once.
 */
function integrator(cutoff: Cutoff): (u: Expression) => Integrals | undefined {
  const ofPowers = new Map<Node, Integrals>();
  const isSteepPower = (node: Node): boolean => node.op === "power" && node.base === nodeOf(r2) && node.exponent <= -2;
  return (u) => {
    if (u.constant !== 0 || ![...u.terms.keys()].every(isSteepPower))
      return fallsFastEnough(u, cutoff.radius) ? missingIntegrals(u, cutoff) : undefined;
    const sums = { energy: 0, virial: 0 };
    for (const [node, coefficient] of u.terms) {
      const integrals = ofPowers.get(node) ?? missingIntegrals(term(node), cutoff);
      ofPowers.set(node, integrals);
      sums.energy += (coefficient as number) * integrals.energy;
      sums.virial += (coefficient as number) * integrals.virial;
    }
    return sums;
  };
}

function tailByTypes({ topology, forceField, screening }: PairContext, refusal: (problem: string) => Error): Tail {
  const { mixing } = forceField;
  const inSystem = atomsOfEachType(topology);
  const types = [...inSystem.keys()].filter((type) => inSystem[type] > 0);
  const integralsOf = integrator(screening);
  const [sixth, twelfth] = [-6, -12].map((exponent) => missingIntegrals(power(SEPARATION.r, exponent), screening));
  const exceptions = mixing?.exceptions() ?? [];
  const ruleOf = (a: number, b: number): MixingRule | undefined =>
    mixing?.own[a] && mixing.own[b] && !exceptions[a].has(b) ? mixing : undefined;

  function integrated(a: number, b: number): Integrals {
    const { isotropic, gayBerne } = forceField.between(a, b);
    const between = `between ${topology.atomTypes[a].name} and ${topology.atomTypes[b].name}`;
    if (gayBerne) throw refusal(`simpipe does not have the tail of the Gay-Berne potential, which acts ${between}`);
    const integrals = isotropic ? integralsOf(expressionOf(isotropic)) : { energy: 0, virial: 0 };
    if (integrals) return integrals;
    throw refusal(`the potential ${between} falls more slowly than 1/r⁴, and so has no dispersion tail`);
  }

  const known = new Map<number, Integrals>();
  function ofPair(a: number, b: number): Integrals {
    const rule = ruleOf(a, b);
    if (rule) {
      const [c6, c12] = rule.mixed(a, b);
      return { energy: c12 * twelfth.energy - c6 * sixth.energy, virial: c12 * twelfth.virial - c6 * sixth.virial };
    }
    const key = a * inSystem.length + b;
    const integrals = known.get(key) ?? integrated(a, b);
    known.set(key, integrals);
    return integrals;
  }

  function sumsOver(counts: Float64Array): Sums {
    const energy = new Float64Array(counts.length);
    const virial = new Float64Array(counts.length);
    for (let first = 0; first < types.length; first++) {
      for (let second = first; second < types.length; second++) {
        const a = types[first];
        const b = types[second];
        const pair = ofPair(a, b);
        energy[a] += counts[b] * pair.energy;
        virial[a] += counts[b] * pair.virial;
        if (a === b) continue;
        energy[b] += counts[a] * pair.energy;
        virial[b] += counts[a] * pair.virial;
      }
    }
    return { energy, virial };
  }
  return { sumsOver, constant: 0 };
}

/** `place` is that of the keyword that asks for it. */
export function dispersionTail(context: PairContext, place: Place, inPressure: boolean): ForceTerm {
  const { topology, forceField, atoms, periodic, world } = context;
  const refusal = (problem: string): InputError =>
    new InputError(place, problem, "Set useLongRangeCorrections = false.");
  if (!periodic) throw refusal("the dispersion tail needs a periodic box");
  const { meanPair } = forceField;
  const { sumsOver, constant } = meanPair ? meanTail(context, meanPair()) : tailByTypes(context, refusal);
  const counts = atomsOfEachType(topology);
  const sums = sumsOver(counts);
  const energy = total(counts, sums.energy);
  const virial = total(counts, sums.virial);

  function addShares(volume: number, tally: Tally): void {
    const types = perAtom(
      context,
      new Int32Array(atoms.count),
      (template, atom) => topology.molecules[template].atoms[atom].type,
    );
    const ofEachAtom = constant / sum(counts);
    const perPair = (2 * Math.PI) / volume;
    for (const [atom, type] of types.entries())
      tally.addVolumeTerm(atom, ofEachAtom + perPair * sums.energy[type], inPressure ? perPair * sums.virial[type] : 0);

    const { selected } = tally.request;
    if (!selected) return;
    const others = new Float64Array(counts.length);
    for (const [atom, type] of types.entries()) others[type] += 1 - selected[atom];
    world.sum(others);
    if (world.rank !== 0) return;
    const amongOthers = total(others, sumsOver(others).energy);
    tally.selectionEnergy += (energy - amongOthers) / volume + constant - ofEachAtom * sum(others);
  }

  return {
    compute(box, report) {
      if (!report) return;
      // It belongs to all ranks at once, so the first reports it.
      const perVolume = world.rank === 0 ? 1 / boxVolume(box) : 0;
      report.energies.tailPotential = energy * perVolume + (world.rank === 0 ? constant : 0);
      if (inPressure) addVolumeTerm(report.virial, virial * perVolume);
      if (report.tally) addShares(boxVolume(box), report.tally);
    },
  };
}
