import type { Vector } from "../mechanics.ts";

/** Moves the free nodes through one load step, with the plates held still. `before` is a copy of their position. */
export type Relax = (before: Vector, step: number) => void;
