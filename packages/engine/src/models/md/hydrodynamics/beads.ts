// The atoms of one kind of molecule, as beads that stir the solvent for each other.
import {
  add,
  dot,
  KCAL_FS_PER_A3_PER_POISE,
  pairMobility,
  type Random,
  scale,
  strainMobility,
  subtract,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { applied } from "../matrices.ts";
import { CoupledFriction } from "../system/coupled-friction.ts";
import type { Objects } from "../system/system.ts";
import type { BackgroundFlow } from "./flow.ts";

export interface Solvent {
  /** In poise. */
  readonly viscosity: number;
  readonly flow?: BackgroundFlow;
  readonly dt: number;
}

export class Beads {
  private readonly radii: readonly number[];
  private readonly solvent: Solvent;
  private readonly friction: CoupledFriction;
  private readonly pair = new Float64Array(2);

  constructor(radii: readonly number[], solvent: Solvent) {
    this.radii = radii;
    this.solvent = solvent;
    this.friction = new CoupledFriction(3 * radii.length);
  }

  /** A step of friction and noise for the molecule whose objects start at `first`. */
  kick({ position, velocity, mass }: Objects, first: number, kT: number, random: Random): void {
    const { slip, inverseMass } = this.friction;
    const places = this.radii.map((_, bead) => vectorAt(position, first + bead));
    this.findMobility(places);
    for (let bead = 0; bead < places.length; bead++) {
      const flow = this.flowAt(bead, places);
      for (let axis = 0; axis < 3; axis++) {
        slip[3 * bead + axis] = velocity[3 * (first + bead) + axis] - (flow?.[axis] ?? 0);
        inverseMass[3 * bead + axis] = 1 / mass[first + bead];
      }
    }
    const impulse = this.friction.step(this.solvent.dt, kT, random);
    for (let k = 0; k < impulse.length; k++) velocity[3 * first + k] += impulse[k] * inverseMass[k];
  }

  private findMobility(places: readonly Vec3[]): void {
    const { radii, pair } = this;
    const { mobility } = this.friction;
    const size = 3 * places.length;
    const fluidity = 1 / (this.solvent.viscosity * KCAL_FS_PER_A3_PER_POISE);
    for (let i = 0; i < places.length; i++) {
      for (let j = 0; j <= i; j++) {
        const r = subtract(places[i], places[j]);
        pairMobility(radii[i], radii[j], dot(r, r), pair);
        for (let row = 0; row < 3; row++) {
          for (let column = 0; column < 3; column++) {
            const entry = (row === column ? pair[0] : 0) + pair[1] * r[row] * r[column];
            mobility[size * (3 * i + row) + 3 * j + column] = fluidity * entry;
          }
        }
      }
    }
  }

  /** The background flow, and what the other beads do to it by not following its strain. */
  private flowAt(bead: number, places: readonly Vec3[]): Vec3 | undefined {
    const { radii, pair } = this;
    const { flow } = this.solvent;
    if (!flow?.strain) return flow?.velocityAt(places[bead]);
    let velocity = flow.velocityAt(places[bead]);
    for (let other = 0; other < places.length; other++) {
      if (other === bead) continue;
      const r = subtract(places[bead], places[other]);
      const strained = applied(flow.strain, r);
      strainMobility(radii[bead], radii[other], dot(r, r), pair);
      velocity = add(velocity, add(scale(strained, pair[0]), scale(r, pair[1] * dot(r, strained))));
    }
    return velocity;
  }
}
