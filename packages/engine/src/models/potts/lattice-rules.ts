// The part of a model that the lattice and its kernels need.
import type { CellParameters, LinkKind } from "./api.ts";
import type { Extent, Range } from "./grid.ts";

export interface CellType {
  readonly name: string;
  /** Its TypeId. Everywhere else a type is known by its index, and the medium's is 0. */
  readonly id: number;
  readonly frozen: boolean;
  readonly parameters: Partial<CellParameters>;
}

/** The children of the XML's Potts element. */
export interface PottsSettings extends Extent {
  readonly steps: number;
  readonly anneal: number;
  readonly temperature: number;
  readonly mixing: "Min" | "Max" | "ArithmeticAverage";
  attemptsPerSite: number;
  readonly copyRange: Range;
  /** DimensionType 2.5D: copies stay within their layer. */
  readonly copiesInLayer: boolean;
  /** P of a temperature and a ΔE, in place of the Metropolis rule. */
  readonly acceptance: ((temperature: number, change: number) => number) | undefined;
  readonly offset: number;
  readonly boltzmann: number;
  readonly firstOrder: boolean;
  readonly seed: number | undefined;
  readonly frameInterval: number | undefined;
  readonly steeringFile: string | undefined;
}

/** A parameter of a module that each cell has. A cell follows its type until it is given its own. */
export interface CellValue {
  readonly name: string;
  /** NaN: not set. */
  readonly byType: readonly number[];
}

/** The energy of a pair of types is `energies[a][b]`. */
export interface ContactRule {
  readonly range: Range;
  readonly weighted: boolean;
  readonly energies: readonly (readonly number[])[];
}

export interface SpringRule {
  readonly lambda: number;
  readonly targetLength: number;
  readonly maxLength: number;
}

/** How the links of one kind follow from the types that they join. */
export interface LinkRule {
  /** A link keeps the values that it was made with. */
  readonly isLocal: boolean;
  springOf(a: number, b: number): SpringRule;
}

export interface LatticeRules extends PottsSettings {
  readonly types: readonly CellType[];
  /** The XML's modules, each by its first name. */
  readonly modules: Set<string>;
  surface: { readonly range: Range; readonly scale: number };
  readonly fieldNames: string[];
  contact?: ContactRule;
  /** Of the modules that look at neighbours. The margin must hold them all. */
  readonly ranges: Range[];
  readonly cellValues: CellValue[];
  readonly links: Partial<Record<LinkKind, LinkRule>>;
}
