// A model as its XML and the overrides describe it. Steering reads the rules anew, so nothing in them holds state.

import type { FrameEvent, Random } from "@simpipe/core";
import type { Fields } from "./fields/fields.ts";
import type { Lattice } from "./lattice.ts";
import type { LatticeRules } from "./lattice-rules.ts";
import type { Term } from "./term.ts";

/** The state that the rules act on. */
export interface PottsState {
  readonly lattice: Lattice;
  readonly fields: Fields;
  readonly random: Random;
  /** Since the last frame. */
  readonly events: FrameEvent[];
  step: number;
}

export interface Action {
  readonly frequency: number;
  run(state: PottsState): void;
}

/** It runs at the fractions 1/(times + 1) … times/(times + 1) of a step's attempts. */
export interface Interlude extends Action {
  readonly times: number;
}

/** Each module of the XML adds its part. */
export interface Rules extends LatticeRules {
  readonly terms: ((state: PottsState) => Term)[];
  /** They write straight into the lattice and the fields, before the cells are counted. */
  readonly initializers: ((state: PottsState) => void)[];
  readonly steppables: Action[];
  readonly interludes: Interlude[];
}
