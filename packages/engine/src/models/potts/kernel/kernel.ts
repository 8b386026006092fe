// The Potts kernels call back into JavaScript for plugins and run on one thread, so they need no KernelPool.
import type { Heap, HeapArray } from "@simpipe/compute";
import { kernelModule } from "@simpipe/host";

/** The variables of state.as.ts. */
export interface KernelState {
  /** The slot that owns each site of the padded lattice. */
  owners: Int32Array;
  rowStarts: Int32Array;
  rowCount: number;
  /** The sizes, margins, strides and periods of the three axes. */
  shape: Int32Array;
  wraps: boolean;
  /** By slot, as are `types` and `clusters`. See layout.as.ts. */
  records: Float64Array;
  types: Int32Array;
  clusters: Int32Array;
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
  census(): void;
  volumeChange(gainer: number, loser: number): number;
  surfaceChange(target: number, gainer: number, loser: number): number;
  contactChange(target: number, gainer: number, loser: number): number;
  amplitude(gainer: number, loser: number): number;
  probability(change: number, temperature: number): number;
  listSiteTypes(siteTypes: Pointer): void;
  diffuseEvenly(from: Pointer, to: Pointer, ...rest: [...Strides, rate: number, kept: number]): void;
  diffuseByType(from: Pointer, to: Pointer, ...rest: [...Strides, types: Pointer, table: Pointer, count: number]): void;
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
