// How far pair analyses look.
import { option, RunError, UsageError } from "@simpipe/core";
import { common } from "../common-options.ts";
import { type Domain, domainOf } from "../domain.ts";
import type { Snapshot } from "../snapshot.ts";

/** A length that is half the box as a file prints it may be a little more than half the box as we compute it. */
const SLACK = 1 + 1e-9;

export const pairOptions = {
  sele1: common.sele1,
  sele2: common.sele2,
  length: common.length,
  exclude: common.exclude,
  "unique-pairs": option.switch("Count a pair of objects that are in both selections once, as OpenMD does"),
};

export interface Range {
  readonly length: number;
  /**
   * A box that shrinks cuts the default length short, but is an error for one that was given. It is an object so that
   * it stays out of the table's notes.
   */
  readonly given: { readonly length: boolean };
}

/** Refuses `flag`, whose `value` needs distances up to `factor` times itself, if the frame's box is too small. */
export function requireReach({ frame }: Snapshot, { reach }: Domain, flag: string, value: number, factor = 1): void {
  if (value * factor <= reach * SLACK) return;
  const most = Math.floor((1e4 * reach * SLACK) / factor) / 1e4;
  throw new RunError(
    `${flag} ${value} reaches beyond half the box, whose smallest width is ${Number((2 * reach).toPrecision(6))} at time ${frame.time}`,
    `Give ${flag} ${most} or less.`,
  );
}

export function settleRange<O extends { readonly length?: number }>(
  options: O,
  first: Snapshot,
): Omit<O, "length"> & Range {
  const length = options.length ?? Math.min(...domainOf(first).widths) / 2;
  if (!(length > 0)) {
    throw new UsageError("the first frame has no box, and its objects span no volume", "Give --length.");
  }
  return { ...options, length, given: { length: options.length !== undefined } };
}

/** How many of `bins` equal shells this frame's box holds whole. */
export function shellsInBox(snapshot: Snapshot, domain: Domain, range: Range, bins: number): number {
  if (range.given.length) requireReach(snapshot, domain, "--length", range.length);
  return Math.min(bins, Math.floor((bins * domain.reach * SLACK) / range.length));
}
