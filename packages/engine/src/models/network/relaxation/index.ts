import type { Mechanics, Vector } from "../mechanics.ts";
import type { Settings } from "../settings.ts";
import { implicit } from "./implicit.ts";
import { quasiDynamic } from "./quasi-dynamic.ts";
import { rmsProp } from "./rmsprop.ts";

/** Moves the free nodes through one load step, with the plates held still. `before` is a copy of their position. */
export type Relax = (before: Vector, step: number) => void;

export const RELAXATIONS: Readonly<Record<string, (mechanics: Mechanics, settings: Settings) => Relax>> = {
  implicit,
  "quasi-dynamic": quasiDynamic,
  rmsprop: rmsProp,
};
