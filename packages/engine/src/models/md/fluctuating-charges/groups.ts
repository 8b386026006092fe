// Charge flows only within a group: a molecule that keeps its charge, a region, or all the rest of the system.
import type { Communicator } from "@simpipe/compute";
import type { SystemDescription } from "../description.ts";
import type { System } from "../system/system.ts";

/** Vectors here have a value for each of this rank's fluctuating charges. */
export class ChargeGroups {
  /** How many charges there are on all ranks, and that less the sums that they keep. */
  readonly charges: number;
  readonly degreesOfFreedom: number;
  /** The number of each charge among all ranks'. */
  readonly globalIndex: Int32Array;
  private readonly world: Communicator;
  private readonly groupOf: Int32Array;
  /** The first groups are shared by the ranks, and each of the others is one of this rank's molecules. */
  private readonly shared: number;
  private readonly count: number;

  constructor({ topology, world }: System, { molecules, nonbonded, regions }: SystemDescription, byRegion: boolean) {
    const sizes = topology.molecules.map(
      ({ atoms }) => atoms.filter(({ type }) => nonbonded.atomTypes[type].fluctuatingCharge).length,
    );
    const components = topology.components.map(({ molecule, count }, index) => ({
      count,
      size: sizes[molecule],
      isAlone: molecules[molecule].keepsCharge === true,
      region: byRegion ? Math.max(-1, regions?.[index] ?? -1) : -1,
    }));
    const sharing = components.filter(({ count, size, isAlone }) => count * size > 0 && !isAlone);
    const sharedRegions = [...new Set(sharing.map(({ region }) => region))];
    const groupOf: number[] = [];
    const globalIndex: number[] = [];
    let [molecule, charges, sums, groups] = [0, 0, sharedRegions.length, sharedRegions.length];
    for (const { count, size, isAlone, region } of components) {
      if (isAlone && size > 0) sums += count;
      for (let copy = 0; copy < count; copy++, molecule++, charges += size) {
        if (size === 0 || molecule % world.size !== world.rank) continue;
        const group = isAlone ? groups++ : sharedRegions.indexOf(region);
        for (let k = 0; k < size; k++) {
          groupOf.push(group);
          globalIndex.push(charges + k);
        }
      }
    }
    this.world = world;
    this.charges = charges;
    this.degreesOfFreedom = charges - sums;
    this.globalIndex = Int32Array.from(globalIndex);
    this.groupOf = Int32Array.from(groupOf);
    this.shared = sharedRegions.length;
    this.count = groups;
  }

  /**
   * Returns what makes a vector's sum over each group zero, by taking a multiple of `mobilities` from it. With the
   * inverse masses, that is what one force on all of a group's charges does to their velocities.
   */
  projection(mobilities: Float64Array): (vector: Float64Array) => void {
    const { groupOf } = this;
    const ofGroups = this.sum(mobilities, new Float64Array(this.count));
    const shares = mobilities.map((mobility, n) => mobility / ofGroups[groupOf[n]]);
    const excess = new Float64Array(this.count);
    return (vector) => {
      this.sum(vector, excess);
      for (let n = 0; n < vector.length; n++) vector[n] -= shares[n] * excess[groupOf[n]];
    };
  }

  private sum(vector: Float64Array, sums: Float64Array): Float64Array {
    const { groupOf, shared } = this;
    sums.fill(0);
    for (let n = 0; n < vector.length; n++) sums[groupOf[n]] += vector[n];
    if (shared > 0) this.world.sum(sums.subarray(0, shared));
    return sums;
  }
}
