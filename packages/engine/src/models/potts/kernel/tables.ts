import type { Heap, HeapArray } from "@simpipe/compute";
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

  private readonly heap: Heap;
  private readonly named = new Map<string, HeapArray>();

  constructor(heap: Heap, kernel: Kernel, rules: LatticeRules) {
    const { size, periodic, hexagonal, types, copyRange, copiesInLayer, surface, contact, ranges } = rules;
    const copySteps = neighbourhood(
      { size: copiesInLayer ? [size[0], size[1], 1] : size, periodic, hexagonal },
      copyRange,
    );
    const surfaceSteps = neighbourhood(rules, surface.range);
    const contactSteps = contact ? neighbourhood(rules, contact.range) : [];
    const otherSteps = ranges.flatMap((range) => neighbourhood(rules, range));
    const grid = new Grid(rules, reachOf(rules, [...copySteps, ...surfaceSteps, ...contactSteps, ...otherSteps]));
    const periodLengths = grid.sides.map((side, axis) => (periodic[axis] ? side : 0));
    const wholePeriods = periodLengths.map((length, axis) => Math.round(length / grid.units[axis]));
    const periods = size.map((length, axis) => (periodic[axis] ? length : 0));
    const batch = heap.i32(GENERATORS + GENERATOR_WORDS);
    this.generators = batch.subarray(GENERATORS);
    this.kernel = kernel;
    this.heap = heap;
    this.grid = grid;
    this.contactOffsets = heap.copyI32(grid.offsets(contactSteps));
    this.contactDistances = contactSteps.map(norm);
    this.contactWeights = heap.f64(contactSteps.length);
    this.contactEnergies = heap.f64(types.length * (types.length + 1));
    this.brackets = heap.f64(BINS + 1);
    kernel.configure({
      rowStarts: heap.copyI32(grid.rowStarts),
      rowCount: grid.rowStarts.length,
      shape: heap.copyI32([...size, ...grid.margin, ...grid.stride, ...periods, ...grid.jumps, ...wholePeriods]),
      metric: heap.copyF64([...grid.units, ...periodLengths]),
      hexagonal,
      ...(grid.rows && { rowOfIndex: heap.copyI32(grid.rows.ofIndex), rowOrigins: heap.copyI32(grid.rows.origins) }),
      typeCount: types.length,
      volumeShare: 1,
      surfaceShare: 1,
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

  /** An array of the kernels' memory that is made once for each name, however often the rules come into force. */
  room<Table extends HeapArray>(name: string, make: () => Table): Table {
    const table = (this.named.get(name) as Table | undefined) ?? make();
    this.named.set(name, table);
    return table;
  }

  /** A copy there, which lasts until the next table of that name. Its length never changes. */
  f64(name: string, values: ArrayLike<number>): Float64Array {
    const table = this.room(name, () => this.heap.f64(values.length));
    table.set(values);
    return table;
  }

  i32(name: string, values: ArrayLike<number>): Int32Array {
    const table = this.room(name, () => this.heap.i32(values.length));
    table.set(values);
    return table;
  }

  /** Writes all that steering can change. */
  update({ contact, surface, mixing, boltzmann, offset, firstOrder, acceptance }: LatticeRules): void {
    this.contactEnergies.set(contact?.energies.flatMap((row) => [0, ...row]) ?? []);
    this.contactWeights.set(this.contactDistances.map((distance) => (contact?.weighted ? 1 / distance : 1)));
    // The cost at which the probability of acceptance is u.
    for (let bin = 0; bin <= BINS; bin++) this.brackets[bin] = firstOrder ? 1 - bin / BINS : -Math.log(bin / BINS);
    this.kernel.configure({
      surfaceScale: surface.scale * this.grid.faceArea,
      hasAcceptance: acceptance !== undefined,
      mixing: MIXING[mixing],
      boltzmann,
      offset,
      firstOrder,
    });
  }
}
