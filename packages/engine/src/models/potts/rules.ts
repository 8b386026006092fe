// A model as its XML and the overrides describe it. Steering reads the rules anew, so nothing in them holds state.

import type { Data, FrameEvent, Random, SeriesBuffer } from "@simpipe/core";
import type { Attempt } from "./api.ts";
import type { Fields } from "./fields/fields.ts";
import type { Lattice } from "./lattice.ts";
import type { LatticeRules } from "./lattice-rules.ts";
import type { LatticeCopy, Term } from "./term.ts";

/** The state that the rules act on. */
export interface PottsState {
  readonly lattice: Lattice;
  readonly fields: Fields;
  readonly random: Random;
  /** Since the last frame. */
  readonly events: FrameEvent[];
  /** The rows for the next frame. */
  readonly series: SeriesBuffer;
  /** What the modules carry from step to step, each under its name. It is saved in every frame. */
  readonly kept: Record<string, Data>;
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
  /** They tell the kernel of what is no term, whenever the rules come into force. */
  readonly setups: ((state: PottsState) => void)[];
  /** They act once, when the first cells stand and the plugins have started. */
  readonly starters: ((state: PottsState) => void)[];
  /** By module: a step of all its fields. */
  readonly solvers: Map<string, (state: PottsState) => void>;
  /** They write straight into the lattice and the fields, before the cells are counted. */
  readonly initializers: ((state: PottsState) => void)[];
  /** Initializers that need the cells counted, and so come after the others. */
  readonly growers: ((state: PottsState) => void)[];
  /** They follow every change of a site's owner. */
  readonly watchers: ((state: PottsState, copy: LatticeCopy) => void)[];
  /** They follow every attempt that is weighed. */
  readonly steppers: ((state: PottsState, attempt: Attempt) => void)[];
  readonly steppables: Action[];
  readonly interludes: Interlude[];
}
