import type { DataObject } from "@simpipe/core";
import type { ForceHooks, Motion, Setup } from "../module.ts";
import type { Amounts } from "./amounts.ts";
import type { RnemdBlock } from "./keywords.ts";
import type { Regions } from "./regions.ts";

/** An exchange that would scale velocities by more than this share is not made. */
export const LARGEST_SCALING = 0.1;
export const TOO_LARGE = `an exchange would scale velocities by more than ${100 * LARGEST_SCALING}%`;

export interface Exchanger extends Pick<ForceHooks, "mixStates"> {
  /**
   * Gives what it has moved, or why it could not. `asked` is this exchange's share of the flux, and `owed` all that was
   * asked and not delivered, with that share. The regions are current, and neither is empty.
   */
  exchange(asked: Amounts, owed: Amounts): Amounts | string;
  /** This rank's objects that the profile leaves out. */
  hidden?(): readonly number[];
  state?(): DataObject | undefined;
}

export interface ExchangeSetup extends Pick<Setup<Record<never, never>>, "system" | "settings"> {
  readonly motion: Motion;
  readonly block: RnemdBlock;
  readonly regions: Regions;
  /** What `state` gave. */
  readonly saved?: DataObject;
}

export interface Method {
  readonly fluxTypes: RegExp;
  /** The run warns when less than this share of the flux arrives. */
  readonly expectedShare: number;
  /** What to do about that. */
  readonly remedy: string;
  create(setup: ExchangeSetup): Exchanger;
}

/** While `change` runs, atoms that fixed distances join all have their common velocity, so that it keeps those distances. */
export function withClustersWhole<Result>({ system, motion }: ExchangeSetup, change: () => Result): Result {
  if (!motion.rattle) return change();
  let result: Result | undefined;
  motion.rattle.asWholes(system.objects.velocity, () => {
    result = change();
  });
  return result as Result;
}
