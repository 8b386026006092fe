import {
  add,
  asFloat64,
  type Box,
  boxCentre,
  boxOrigin,
  dot,
  type Frame,
  filterIndices,
  latticeVectors,
  normalize,
  periodicAxes,
  RunError,
  reciprocalVectors,
  requireColumn,
  scale,
  vectorAt,
  warn,
} from "@simpipe/core";
import { originGuesser } from "@simpipe/io";
import { groupFinder } from "./groups.ts";
import type { Transform } from "./transform.ts";
import { shiftsIntoBox } from "./whole.ts";

/** A whole new box, or new lengths for some of the sides. */
export type BoxChange = { readonly box: Box } | { readonly lengths: readonly (number | undefined)[] };

function changedBox(change: BoxChange, { box, step }: Frame): Box {
  if ("box" in change) return change.box;
  if (!box)
    throw new RunError(`--box: the frame at step ${step} has no box whose sides could be kept`, "Give all three.");
  return latticeVectors(box).flatMap((vector, axis) => {
    const length = change.lengths[axis];
    return length === undefined ? vector : scale(normalize(vector), length);
  });
}

/**
 * Changes the box about its centre, and moves nothing. If the `first` frame has none, the box is put where it holds more
 * atoms, and positions may be wrapped into it, as after the --box of any other command.
 */
export function reboxing(change: BoxChange, first: Frame): Transform {
  return (header) => {
    const moleculesOf = groupFinder(header, "molecules");
    const originOf = originGuesser();
    let isFirst = true;

    /** What lies in another image of the old box is somewhere else in the new one. */
    function warnOfStrays(frame: Frame, box: Box): void {
      const old = frame.box;
      if (!old || !periodicAxes(header, frame).includes(true)) return;
      const shifts = shiftsIntoBox(header, frame, moleculesOf(frame), boxCentre(frame));
      const changed = reciprocalVectors(old).filter(
        (_, axis) => vectorAt(old, axis).join() !== vectorAt(box, axis).join(),
      );
      const strays = filterIndices(shifts.length / 3, (n) =>
        changed.some((axis) => Math.abs(dot(axis, vectorAt(shifts, n))) > 0.5),
      );
      if (strays.length === 0) return;
      warn(
        `--box: ${strays.length} molecules lie outside the old box, and stay there. Put --wrap molecules before it.`,
      );
    }

    function apply(frame: Frame): Frame {
      const box = changedBox(change, frame);
      if (!frame.box) return { ...frame, box, ...originOf(box, asFloat64(requireColumn(frame, "position"))) };
      if (isFirst) warnOfStrays(frame, box);
      isFirst = false;
      return { ...frame, box, origin: frame.origin && add(boxCentre(frame), boxOrigin({ box })) };
    }
    // A box that repeats along no axis only stood in for none.
    const periodic = header.periodic?.includes(true) ? header.periodic : undefined;
    return { header: { ...header, periodic, wrapped: first.box ? header.wrapped : true }, apply };
  };
}
