// Shells about the origin, for Langevin dynamics: molecules move freely in the core, feel the solvent in a buffer around
// it, and stand still beyond that. Each belongs where its centre of mass is.
import { InputError, option, sum } from "@simpipe/core";
import type { Setup } from "../module.ts";
import { placeOf, required } from "../settings.ts";
import { degreesOfFreedom } from "../system/kinds.ts";
import type { System } from "../system/system.ts";

const RADIUS = { unit: "Å", bounds: { positive: true } } as const;

export const BOUNDARY_KEYWORDS = {
  useSphericalBoundaryConditions: option.switch(
    "Keep the solvent to a shell about the origin, and freeze what lies beyond",
  ),
  langevinBufferRadius: option.number("Where that shell starts", RADIUS),
  frozenBufferRadius: option.number("Where it ends", RADIUS),
} as const;

export class SphericalBoundary {
  /** As of the last `sort`: this rank's objects in the buffer, and the degrees of freedom of all ranks' frozen molecules. */
  buffered: Int32Array;
  frozenFreedoms = 0;
  private frozen: number[] = [];
  private readonly system: System;
  private readonly inner: number;
  private readonly outer: number;
  private readonly room: Int32Array;
  /** Of each template. */
  private readonly freedoms: readonly number[];

  constructor({ system, settings, description }: Setup<typeof BOUNDARY_KEYWORDS>) {
    this.system = system;
    this.inner = required(settings, "langevinBufferRadius", "a spherical boundary");
    this.outer = required(settings, "frozenBufferRadius", "a spherical boundary");
    if (this.outer < this.inner) {
      const problem = `frozenBufferRadius (${this.outer} Å) lies within langevinBufferRadius (${this.inner} Å)`;
      throw new InputError(placeOf(settings, "frozenBufferRadius"), problem, "Make it the larger of the two.");
    }
    this.room = system.pool.heap.i32(system.objects.count);
    this.buffered = this.room;
    this.freedoms = system.topology.molecules.map(
      (molecule, k) =>
        sum(system.kinds.filter(({ template }) => template === molecule).map(degreesOfFreedom)) -
        description.molecules[k].constraints.length,
    );
    this.sort();
    if (
      this.frozenFreedoms <
      sum(system.topology.components.map(({ molecule, count }) => count * this.freedoms[molecule]))
    )
      return;
    throw new InputError(
      placeOf(settings, "frozenBufferRadius"),
      `every molecule is frozen: none lies within ${this.outer} Å of the origin`,
      "Make frozenBufferRadius larger, or move the system to the origin with: simpipe transform --translate",
    );
  }

  sort(): void {
    const { molecules, world } = this.system;
    const freedoms = new Float64Array(1);
    let buffered = 0;
    this.frozen = [];
    for (let m = 0; m < molecules.count; m++) {
      const radius = this.radiusOf(m);
      if (radius > this.outer) freedoms[0] += this.freedoms[molecules.template[m]];
      for (let i = molecules.firstObject[m]; i < molecules.firstObject[m + 1]; i++) {
        if (radius > this.outer) this.frozen.push(i);
        else if (radius > this.inner) this.room[buffered++] = i;
      }
    }
    world.sum(freedoms);
    this.frozenFreedoms = freedoms[0];
    this.buffered = this.room.subarray(0, buffered);
  }

  /** Of the frozen objects. */
  clear(...vectors: readonly Float64Array[]): void {
    for (const each of vectors) for (const i of this.frozen) each.fill(0, 3 * i, 3 * i + 3);
  }

  private radiusOf(molecule: number): number {
    const { firstObject } = this.system.molecules;
    const { mass, position } = this.system.objects;
    let [x, y, z, total] = [0, 0, 0, 0];
    for (let i = firstObject[molecule]; i < firstObject[molecule + 1]; i++) {
      x += mass[i] * position[3 * i];
      y += mass[i] * position[3 * i + 1];
      z += mass[i] * position[3 * i + 2];
      total += mass[i];
    }
    return Math.sqrt(x * x + y * y + z * z) / total;
  }
}
