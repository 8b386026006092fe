// A model as its XML and the overrides describe it. Steering reads the rules anew, so nothing in them holds state.
import type { FrameEvent, Random, Vec3 } from "@simpipe/core";
import type { CellParameters, Copy } from "./api.ts";
import type { LatticeCell } from "./cell.ts";
import type { Fields } from "./fields/fields.ts";
import type { Periodic, Range } from "./grid.ts";
import type { Lattice } from "./lattice.ts";

/** The state that the rules act on. */
export interface World {
  readonly lattice: Lattice;
  readonly fields: Fields;
  readonly random: Random;
  /** Since the last frame. */
  readonly events: FrameEvent[];
  step: number;
}

export interface LatticeCopy extends Copy {
  readonly gainer: LatticeCell | null;
  readonly loser: LatticeCell | null;
}

/** An energy term that is written in JavaScript. One that does work on the cells, as chemotaxis does, has no total. */
export interface Term {
  readonly name: string;
  change(copy: LatticeCopy): number;
  total?(): number;
}

export interface Action {
  readonly frequency: number;
  run(world: World): void;
}

/** It runs at the fractions 1/(times + 1) … times/(times + 1) of a step's attempts. */
export interface Interlude extends Action {
  readonly times: number;
}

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

/** Each module of the XML adds its part. */
export interface Rules extends PottsSettings {
  readonly types: readonly CellType[];
  /** The XML's modules, each by its first name. */
  readonly modules: Set<string>;
  surface: { readonly range: Range; readonly scale: number };
  /** J of types a and b is `energies[a][b]`. */
  contact?: { readonly range: Range; readonly weighted: boolean; readonly energies: readonly (readonly number[])[] };
  readonly fieldNames: string[];
  readonly terms: ((world: World) => Term)[];
  /** They write straight into the lattice and the fields, before the cells are counted. */
  readonly initializers: ((world: World) => void)[];
  readonly steppables: Action[];
  readonly interludes: Interlude[];
}
