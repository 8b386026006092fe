// How far the neighbour lists reach beyond the cutoff, and how long they last.
import { sum } from "@simpipe/core";
import { NEW_LISTS } from "../force-term.ts";
import type { Slot } from "./kernel/interaction.ts";
import type { Moves } from "./kernel/particles.ts";
import { DEEPEST, type MissedEnergy } from "./missed-energy.ts";
import type { PairContext } from "./pair-set.ts";
import { isMetal } from "./potentials/metals.ts";

/** Lists that may lack pairs last no more steps than this. In a solid, what they miss would never call for new ones. */
const LONGEST_LIFE = 100;

export interface BufferRequest {
  /** In Å. Absent: by the cutoff and the potentials. */
  readonly skin?: number;
  /** In kcal/(mol fs) for each atom. Absent: no pair is ever missed. */
  readonly tolerance?: number;
}

/** The list between two species, by their numbers. */
export interface Leak {
  readonly species: readonly [number, number];
  readonly missed: MissedEnergy;
  /** Of this rank's pairs near the cutoff when it was built, in 1/Å³. */
  density: number;
}

/** A thicker skin lengthens the lists, and a thinner one has them rebuilt more often: thin pays where a pair costs much. */
function defaultSkin({ forceField, screening }: PairContext, hasClusters: boolean, isTolerant: boolean): number {
  const arePairsCostly = hasClusters || forceField.atomTypes.some((type) => isMetal(type) || type.inertia);
  if (isTolerant) return (arePairsCostly ? 0.04 : 0.06) * screening.radius;
  return Math.max(0.4, (arePairsCostly ? 0.06 : 0.15) * screening.radius);
}

/** Along one axis, in Å². A Gaussian has ⟨d⁴⟩ = 5 σ² ⟨d²⟩, and among unlike atoms this leans toward the faster. */
function varianceOf(squares: number, fourthPowers: number): number {
  return squares > 0 ? fourthPowers / (5 * squares) : 0;
}

export class ListBuffer {
  /** In Å. */
  readonly skin: number;
  readonly isTolerant: boolean;
  age = NEW_LISTS;
  private readonly leaks: Leak[] = [];
  private readonly context: PairContext;
  /** For all atoms, in kcal/(mol fs). */
  private readonly tolerance: number;

  constructor(context: PairContext, { skin, tolerance }: BufferRequest, hasClusters: boolean) {
    const { molecules, components } = context.topology;
    this.context = context;
    this.isTolerant = tolerance !== undefined;
    this.tolerance =
      (tolerance ?? 0) * sum(components.map(({ molecule, count }) => count * molecules[molecule].atoms.length));
    this.skin = skin ?? defaultSkin(context, hasClusters, this.isTolerant);
  }

  addLeak(species: Leak["species"], missed: MissedEnergy): Leak {
    const leak = { species, missed, density: 0 };
    this.leaks.push(leak);
    return leak;
  }

  /** `dt` is in fs. */
  noteStep(dt: number): void {
    this.age = { steps: this.age.steps + 1, time: this.age.time + dt };
  }

  /** `moves` are those of each species since the lists were built. The box's strain has used up `shrinkage` Å of the skin. */
  isUsedUp(moves: readonly ReadonlyMap<Slot, Moves>[], shrinkage: number): boolean {
    const { world, screening } = this.context;
    const buffer = this.skin - shrinkage;
    const furthest = Float64Array.of(
      Math.max(0, ...moves.flatMap((slots) => [...slots.values()].map((each) => each.furthest))),
    );
    world.max(furthest);
    const depth = 2 * furthest[0] - buffer;
    if (depth < 0) return false;
    const { steps, time } = this.age;
    if (!this.isTolerant || steps === 0 || steps >= LONGEST_LIFE) return true;
    if (!(buffer >= 0 && depth < DEEPEST * screening.radius)) return true;
    // The missed energy shows when the lists are next built, which is a step later at the soonest.
    const growth = 1 + 1 / steps;
    return this.missedEnergy(moves, buffer, growth) > this.tolerance * time * growth;
  }

  private missedEnergy(moves: readonly ReadonlyMap<Slot, Moves>[], buffer: number, growth: number): number {
    const all = moves.flatMap((slots) => [...slots.values()]);
    const totals = Float64Array.from([
      ...all.flatMap(({ squares, fourthPowers }) => [squares, fourthPowers]),
      ...this.leaks.map(({ density }) => density),
    ]);
    this.context.world.sum(totals);
    const variance = (species: number, slot: Slot): number => {
      const at = 2 * all.indexOf(moves[species].get(slot) as Moves);
      return varianceOf(totals[at], totals[at + 1]);
    };
    return sum(
      this.leaks.map(({ species: [a, b], missed }, k) =>
        missed.estimate(
          totals[2 * all.length + k],
          buffer,
          (from, to) => growth * Math.sqrt(variance(a, from) + variance(b, to)),
        ),
      ),
    );
  }
}
