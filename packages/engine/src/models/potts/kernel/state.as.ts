// AssemblyScript: what the kernels know of one lattice. `KernelState` in kernel.ts describes each variable.
import { RECORD_LENGTH } from "./layout.as";

export let owners: usize;
export let rowStarts: usize;
export let rowCount: i32;
export let shape: usize;
export let wraps: bool;
export let hexagonal: bool;
export let rowOfIndex: usize;
export let rowOrigins: usize;
export let metric: usize;

export let records: usize;
export let types: usize;
export let clusters: usize;
export let typeCount: i32;
export let cellValues: usize;
export let valueCount: i32;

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
export let volumeShare: f64;
export let surfaceShare: f64;

export let terms: i32;
export let chemicals: usize;
export let chemicalCount: i32;
export let chemotaxisAlgorithm: i32;
export let internalOffsets: usize;
export let internalWeights: usize;
export let internalCount: i32;
export let internalEnergies: usize;
export let circle: usize;
export let linkOffsets: usize;
export let linkOffsetCount: i32;
export let linkRules: usize;
export let formingKinds: i32;
export let hasLinkLaw: bool;

export let connectivity: i32;
export let connectivityValue: i32;
export let aroundOffsets: usize;
export let aroundAdjacency: usize;
export let aroundCount: i32;
export let faceCount: i32;
export let searchQueue: usize;
export let searchMarks: usize;
export let walkerOffsets: usize;
export let walkerCount: i32;

export let mixing: i32;
export let boltzmann: f64;
export let offset: f64;
export let firstOrder: bool;
export let hasAcceptance: bool;
export let brackets: usize;

export let batch: usize;
export let hasHostTerms: bool;
export let hasWatchers: bool;
export let hasSteppers: bool;

export function recordOf(slot: i32): usize {
  return records + usize(slot * RECORD_LENGTH * 8);
}

export function valuesOf(slot: i32): usize {
  return cellValues + usize(slot) * usize(valueCount * 8);
}
