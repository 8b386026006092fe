// Bins along an axis of the box.
import {
  axisOption,
  type BinnedAxis,
  domainOf,
  moleculeCentres,
  type Snapshot,
  settleAxis,
  slabAt,
  slabsAcross,
} from "@simpipe/analysis";
import { option, RunError, type ValuesOf } from "@simpipe/core";
import type { Curves } from "../correlation.ts";
import type { Bins, Recipe } from "../recipe.ts";

export const SLAB_OPTIONS = {
  axis: axisOption,
  nzbins: option.count("Slabs along --axis", { default: 100, aliases: ["z"] }),
};

interface Slabs {
  readonly axis: string;
  readonly nzbins: number;
  /** Of the first box. */
  readonly boxWidth: number;
}

export function settleSlabs({ axis: given, nzbins }: ValuesOf<typeof SLAB_OPTIONS>, first: Snapshot): Slabs {
  if (!first.frame.box) throw new RunError("slabs need a box, and this trajectory has none", "Give --box.");
  const axis = settleAxis(given, first);
  return { axis, nzbins, boxWidth: slabsAcross(domainOf(first), axis).width };
}

/** Slabs are equal shares of each frame's box. A molecule is where its centre of mass is. */
export function slabBins({ axis, nzbins }: Slabs, subjects?: Recipe["subjects"]): Bins {
  return {
    count: nzbins,
    of(snapshot, indices) {
      const { heights, width, periodic } = slabsAcross(domainOf(snapshot), axis);
      const positions = subjects === "molecules" ? moleculeCentres(snapshot, indices) : snapshot.positions(indices);
      return heights(positions).map((height) => slabAt(height / width, periodic, nzbins) ?? -1);
    },
  };
}

export function slabAxis({ axis, nzbins, boxWidth }: Slabs, { units }: Curves): BinnedAxis {
  return { name: axis, unit: units.length, from: 0, to: boxWidth, bins: nzbins };
}
