// The Potts kernels call back into JavaScript for plugins and run on one thread, so they need no KernelPool.
import type { Heap, HeapArray } from "@simpipe/compute";
import { kernelModule } from "@simpipe/host";

/** The variables of state.as.ts. */
export interface KernelState {
  /** The slot that owns each site of the padded lattice. */
  owners: Int32Array;
  rowStarts: Int32Array;
  rowCount: number;
  /** The sizes, margins, strides and periods of the three axes: see layout.as.ts. */
  shape: Int32Array;
  wraps: boolean;
  hexagonal: boolean;
  /** The two tables of `Grid.rows`. */
  rowOfIndex: Int32Array;
  rowOrigins: Int32Array;
  /** `Grid.units`, and then the lengths of the periods, or 0. */
  metric: Float64Array;
  /** By slot, as are `types` and `clusters`. See layout.as.ts. */
  records: Float64Array;
  types: Int32Array;
  clusters: Int32Array;
  typeCount: number;
  /** The modules' parameters: `valueCount` for each slot. */
  cellValues: Float64Array;
  valueCount: number;
  copyOffsets: Int32Array;
  copyCount: number;
  surfaceOffsets: Int32Array;
  surfaceCount: number;
  surfaceScale: number;
  contactOffsets: Int32Array;
  contactWeights: Float64Array;
  contactCount: number;
  /** J of types a and b is at a·contactStride + b + 1. */
  contactEnergies: Float64Array;
  contactStride: number;
  /** 1, or 0 where an expression takes the place of the kernel's term. */
  volumeShare: number;
  surfaceShare: number;
  /** A bit for each further term that the kernel weighs. Their tables follow, and are described where they are read. */
  terms: number;
  chemicals: Int32Array;
  chemicalCount: number;
  chemotaxisAlgorithm: number;
  internalOffsets: Int32Array;
  internalWeights: Float64Array;
  internalCount: number;
  internalEnergies: Float64Array;
  circle: Int32Array;
  linkOffsets: Int32Array;
  linkOffsetCount: number;
  linkRules: Float64Array;
  /** A bit for each kind of link that `linkRules` allows at all. */
  formingKinds: number;
  hasLinkLaw: boolean;
  /** How ConnectivityGlobal judges, and which of a cell's values turns it on. */
  connectivity: number;
  connectivityValue: number;
  /** The sites round a target, faces first; for each, a bit for those of them that it shares a face with. */
  aroundOffsets: Int32Array;
  aroundAdjacency: Int32Array;
  aroundCount: number;
  faceCount: number;
  /** Room for a search through a cell: a list of its sites, and a mark for each site of the lattice, which is 0 between searches. */
  searchQueue: Int32Array;
  searchMarks: Uint8Array;
  /** With BoundaryWalker, the neighbours that put a site on a boundary. */
  walkerOffsets: Int32Array;
  walkerCount: number;
  hasAcceptance: boolean;
  mixing: number;
  boltzmann: number;
  offset: number;
  firstOrder: boolean;
  brackets: Float64Array;
  /** Room for a batch of attempts. */
  batch: Int32Array;
  hasHostTerms: boolean;
  hasWatchers: boolean;
  hasSteppers: boolean;
}

/** An array's `byteOffset`. */
type Pointer = number;
type Strides = [a: number, b: number, c: number];

interface KernelFunctions {
  sweep(attempts: number): void;
  give(site: number, gainer: number): void;
  copy(source: number, target: number, gainer: number, loser: number, checksLinks: boolean): void;
  census(): void;
  keepCentre(slot: number): void;
  termsChange(source: number, target: number, gainer: number, loser: number, wanted: number): number;
  isVetoed(source: number, target: number, gainer: number, loser: number): number;
  lengthEnergy(slot: number): number;
  volumeChange(gainer: number, loser: number): number;
  surfaceChange(target: number, gainer: number, loser: number): number;
  surfaceGain(site: number, slot: number): number;
  contactChange(target: number, gainer: number, loser: number): number;
  amplitude(gainer: number, loser: number): number;
  probability(change: number, temperature: number): number;
  listSiteTypes(siteTypes: Pointer): void;
  diffuseEvenly(from: Pointer, to: Pointer, ...rest: [...Strides, rate: number, kept: number]): void;
  diffuseByType(from: Pointer, to: Pointer, ...rest: [...Strides, types: Pointer, table: Pointer, count: number]): void;
  diffuseAroundEvenly(from: Pointer, to: Pointer, offsets: Pointer, faces: number, rate: number, kept: number): void;
  diffuseAround(
    from: Pointer,
    to: Pointer,
    offsets: Pointer,
    faces: number,
    ...byType: [types: Pointer, table: Pointer, count: number]
  ): void;
  transformRows(from: Pointer, to: Pointer, matrix: Pointer, n: number, rows: number): void;
  secrete(field: Pointer, siteTypes: Pointer, table: Pointer): void;
}

export interface Kernel extends KernelFunctions {
  configure(state: Partial<KernelState>): void;
}

/** The functions of host.as.ts. */
export interface Host {
  hostEnergy(source: number, target: number, gainer: number, loser: number): number;
  hostCopied(source: number, target: number, gainer: number, loser: number): void;
  hostWeigh(source: number, target: number, gainer: number, loser: number): number;
  hostAttempted(accepted: number): void;
  hostProbability(temperature: number, change: number): number;
  hostLinkLaw(lambda: number, length: number, target: number): number;
  hostLink(slot: number, partner: number, kind: number): void;
  hostUnlink(slot: number, entry: number): void;
}

export function loadKernel({ memory }: Heap, host: Host): Kernel {
  const imports = { env: { memory }, "host.as": host };
  const { exports } = new WebAssembly.Instance(kernelModule("potts"), imports);
  const configure = (state: Partial<KernelState>): void => {
    for (const [name, value] of Object.entries<HeapArray | number | boolean>(state)) {
      (exports[name] as { value: number }).value = typeof value === "object" ? value.byteOffset : Number(value);
    }
  };
  return { ...(exports as unknown as KernelFunctions), configure };
}
