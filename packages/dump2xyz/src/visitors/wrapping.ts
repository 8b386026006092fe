import { wrapping as wrappingAround } from "@simpipe/analysis";
import { type Frame, type Header, option, RunError, type Vec3, ZERO } from "@simpipe/core";
import type { Sites } from "@simpipe/io";
import type { SiteLayout } from "../layout.ts";
import type { Visitor } from "../visitor.ts";

/** Moves the sites of each atom or rigid body together, so that its centre lies in the box around `centre`. */
export function wrapSites(
  sites: Sites,
  { all, source }: SiteLayout,
  header: Header,
  frame: Frame,
  centre: Vec3,
): Sites {
  const { columns, origin } = wrappingAround(centre)(header).apply(frame);
  const before = frame.columns.position;
  const after = columns.position;
  const { position } = sites;
  for (let site = 0; site < source.length; site++) {
    const at = 3 * all.object[source[site]];
    for (let axis = 0; axis < 3; axis++) position[3 * site + axis] += after[at + axis] - before[at + axis];
  }
  return { ...sites, origin };
}

export const wrapping: Visitor = {
  name: "wrapping",
  priority: 400,
  flags: {
    periodicBox: option.boolean("Wrap each atom or rigid body into the box, centred on 0", { aliases: ["m"] }),
  },
  start({ periodicBox, originsele }, header) {
    // A new origin brings its own wrapping.
    if (!periodicBox || originsele !== undefined) return undefined;
    return {
      place(sites, layout, frame) {
        if (!frame.box) throw new RunError(`the frame at step ${frame.step} has no box to wrap into`, "Leave -m out.");
        return wrapSites(sites, layout, header, frame, ZERO);
      },
    };
  },
};
