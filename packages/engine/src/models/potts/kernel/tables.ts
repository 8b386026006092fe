import type { Heap } from "@simpipe/compute";
import { norm } from "@simpipe/core";
import { Grid, neighbourhood, reachOf } from "../grid.ts";
import type { LatticeRules } from "../lattice-rules.ts";
import type { Kernel } from "./kernel.ts";
import { BRACKET_BITS, GENERATOR_WORDS, GENERATORS, MIX_MAX, MIX_MEAN, MIX_MIN } from "./layout.as.ts";

const BINS = 2 ** BRACKET_BITS;
const MIXING = { Min: MIX_MIN, Max: MIX_MAX, ArithmeticAverage: MIX_MEAN };

/** The rules, in the form that the kernels read. */
export class KernelTables {
  readonly grid: Grid;
  readonly contactOffsets: Int32Array;
  readonly contactWeights: Float64Array;
  /** The state of the kernel's random numbers. */
  readonly generators: Int32Array;
  private readonly contactDistances: readonly number[];
  private readonly contactEnergies: Float64Array;
  private readonly brackets: Float64Array;
  private readonly kernel: Kernel;

  constructor(heap: Heap, kernel: Kernel, { size, periodic, types, copyRange, surface, contact }: LatticeRules) {
    const copySteps = neighbourhood(size, copyRange);
    const surfaceSteps = neighbourhood(size, surface.range);
    const contactSteps = contact ? neighbourhood(size, contact.range) : [];
    const grid = new Grid(size, periodic, reachOf([...copySteps, ...surfaceSteps, ...contactSteps]));
    const periods = size.map((length, axis) => (periodic[axis] ? length : 0));
    const batch = heap.i32(GENERATORS + GENERATOR_WORDS);
    this.generators = batch.subarray(GENERATORS);
    this.kernel = kernel;
    this.grid = grid;
    this.contactOffsets = heap.copyI32(grid.offsets(contactSteps));
    this.contactDistances = contactSteps.map(norm);
    this.contactWeights = heap.f64(contactSteps.length);
    this.contactEnergies = heap.f64(types.length * (types.length + 1));
    this.brackets = heap.f64(BINS + 1);
    kernel.configure({
      rowStarts: heap.copyI32(grid.rowStarts),
      rowCount: grid.rowStarts.length,
      shape: heap.copyI32([...size, ...grid.margin, ...grid.stride, ...periods]),
      wraps: grid.wraps,
      copyOffsets: heap.copyI32(grid.offsets(copySteps)),
      copyCount: copySteps.length,
      surfaceOffsets: heap.copyI32(grid.offsets(surfaceSteps)),
      surfaceCount: surfaceSteps.length,
      contactOffsets: this.contactOffsets,
      contactWeights: this.contactWeights,
      contactCount: contactSteps.length,
      contactEnergies: this.contactEnergies,
      contactStride: types.length + 1,
      brackets: this.brackets,
      batch,
    });
  }

  /** Writes all that steering can change. */
  update({ contact, surface, mixing, boltzmann, offset, firstOrder }: LatticeRules): void {
    this.contactEnergies.set(contact?.energies.flatMap((row) => [0, ...row]) ?? []);
    this.contactWeights.set(this.contactDistances.map((distance) => (contact?.weighted ? 1 / distance : 1)));
    // The cost at which the probability of acceptance is u.
    for (let bin = 0; bin <= BINS; bin++) this.brackets[bin] = firstOrder ? 1 - bin / BINS : -Math.log(bin / BINS);
    this.kernel.configure({ surfaceScale: surface.scale, mixing: MIXING[mixing], boltzmann, offset, firstOrder });
  }
}
