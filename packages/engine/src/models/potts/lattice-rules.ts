// The part of a model that the lattice and its kernels need.
import type { Vec3 } from "@simpipe/core";
import type { CellParameters } from "./api.ts";
import type { Periodic, Range } from "./grid.ts";

export interface CellType {
  readonly name: string;
  /** Its TypeId. Everywhere else a type is known by its index, and the medium's is 0. */
  readonly id: number;
  readonly frozen: boolean;
  readonly parameters: Partial<CellParameters>;
}

/** The children of the XML's Potts element. */
export interface PottsSettings {
  readonly size: Vec3;
  readonly periodic: Periodic;
  readonly steps: number;
  readonly anneal: number;
  readonly temperature: number;
  readonly mixing: "Min" | "Max" | "ArithmeticAverage";
  readonly attemptsPerSite: number;
  readonly copyRange: Range;
  readonly offset: number;
  readonly boltzmann: number;
  readonly firstOrder: boolean;
  readonly seed: number | undefined;
  readonly frameInterval: number | undefined;
  readonly steeringFile: string | undefined;
}

export interface LatticeRules extends PottsSettings {
  readonly types: readonly CellType[];
  /** The XML's modules, each by its first name. */
  readonly modules: Set<string>;
  surface: { readonly range: Range; readonly scale: number };
  readonly fieldNames: string[];
  /** J of types a and b is `energies[a][b]`. */
  contact?: { readonly range: Range; readonly weighted: boolean; readonly energies: readonly (readonly number[])[] };
}
