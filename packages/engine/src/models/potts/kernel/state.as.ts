// AssemblyScript: what the kernels know of one lattice. `KernelState` in kernel.ts describes each variable.
import { RECORD_LENGTH } from "./layout.as";

export let owners: usize;
export let rowStarts: usize;
export let rowCount: i32;
export let shape: usize;
export let wraps: bool;

export let records: usize;
export let types: usize;
export let clusters: usize;

export let copyOffsets: usize;
export let copyCount: i32;
export let surfaceOffsets: usize;
export let surfaceCount: i32;
export let surfaceScale: f64;
export let contactOffsets: usize;
export let contactWeights: usize;
export let contactCount: i32;
export let contactEnergies: usize;
export let contactStride: i32;

export let mixing: i32;
export let boltzmann: f64;
export let offset: f64;
export let firstOrder: bool;
export let brackets: usize;

export let batch: usize;
export let hasHostTerms: bool;
export let hasWatchers: bool;
export let hasSteppers: bool;

export function recordOf(slot: i32): usize {
  return records + usize(slot * RECORD_LENGTH * 8);
}
