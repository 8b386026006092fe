// The bath's friction and noise on each facet of the hull, which its three corners share.
import { KCAL_FS_PER_A3_PER_POISE, type Random } from "@simpipe/core";
import { CoupledFriction } from "../system/coupled-friction.ts";

/** In Å². A corner so near to its facet's centre makes the facet a line, on which there is no drag. */
const VANISHING_SQUARE = 1e-12;

/** Of the whole system's objects. */
interface Corners {
  readonly position: Float64Array;
  readonly velocity: Float64Array;
  readonly mass: Float64Array;
}

export class FacetFriction {
  private readonly friction = new CoupledFriction(3);
  private readonly arm = new Float64Array(3);
  private readonly oseen: number;
  private readonly dt: number;

  /** The viscosity is in poise. */
  constructor(viscosity: number, dt: number) {
    this.oseen = 1 / (8 * Math.PI * viscosity * KCAL_FS_PER_A3_PER_POISE);
    this.dt = dt;
  }

  /** A step of each facet in turn. Each keeps Maxwell's distribution, and so all do. */
  kick(facets: Int32Array, { position, velocity, mass }: Corners, kT: number, random: Random): void {
    const { slip, inverseMass } = this.friction;
    for (let at = 0; at < facets.length; at += 3) {
      if (!this.findMobility(facets, at, position)) continue;
      const a = facets[at];
      const b = facets[at + 1];
      const c = facets[at + 2];
      for (let axis = 0; axis < 3; axis++) {
        slip[axis] = (velocity[3 * a + axis] + velocity[3 * b + axis] + velocity[3 * c + axis]) / 3;
        inverseMass[axis] = (1 / mass[a] + 1 / mass[b] + 1 / mass[c]) / 9;
      }
      const impulse = this.friction.step(this.dt, kT, random);
      for (let k = at; k < at + 3; k++) {
        for (let axis = 0; axis < 3; axis++) velocity[3 * facets[k] + axis] += impulse[axis] / (3 * mass[facets[k]]);
      }
    }
  }

  /**
   * Σ (1 + r̂ ⊗ r̂)/8πηr, as in OpenMD. The facet's centre cuts it into three triangles, and r leads from the centre of
   * each to the facet's: a third of the way to the corner that it lacks. False for a facet without drag.
   */
  private findMobility(facets: Int32Array, at: number, position: Float64Array): boolean {
    const { arm } = this;
    const { mobility } = this.friction;
    // For so few values, a loop is quicker than a call of fill.
    for (let k = 0; k < 9; k++) mobility[k] = 0;
    for (let k = 0; k < 3; k++) {
      const corner = 3 * facets[at + k];
      const next = 3 * facets[at + ((k + 1) % 3)];
      const last = 3 * facets[at + ((k + 2) % 3)];
      for (let axis = 0; axis < 3; axis++) {
        arm[axis] = (2 * position[corner + axis] - position[next + axis] - position[last + axis]) / 9;
      }
      const squared = arm[0] ** 2 + arm[1] ** 2 + arm[2] ** 2;
      if (squared < VANISHING_SQUARE) return false;
      const size = this.oseen / Math.sqrt(squared);
      const along = size / squared;
      for (let row = 0; row < 3; row++) {
        mobility[4 * row] += size;
        for (let column = 0; column <= row; column++) mobility[3 * row + column] += along * arm[row] * arm[column];
      }
    }
    return true;
  }
}
