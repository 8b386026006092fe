import {
  closedBox,
  type Frame,
  type Header,
  option,
  periodicAxes,
  RunError,
  requireColumn,
  type Vec3,
  wrapperOf,
  ZERO,
} from "@simpipe/core";
import type { Layout } from "../layout.ts";
import type { Visitor } from "../visitor.ts";

/** Moves the sites of each atom or rigid body together, so that its centre lies in the box around `centre`. */
export function wrapObjects(position: Float64Array, layout: Layout, header: Header, frame: Frame, centre: Vec3): void {
  const wrap = wrapperOf(closedBox(header, frame));
  const centres = requireColumn(frame, "position");
  const wrapped = new Float64Array(centres.length);
  for (let at = 0; at < centres.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) wrapped[at + axis] = centres[at + axis] - centre[axis];
    wrap(wrapped, at);
  }
  const { all, source } = layout;
  for (let site = 0; site < source.length; site++) {
    const at = 3 * all.object[source[site]];
    for (let axis = 0; axis < 3; axis++) {
      position[3 * site + axis] += wrapped[at + axis] + centre[axis] - centres[at + axis];
    }
  }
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
        wrapObjects(sites.position, layout, header, frame, ZERO);
        return periodicAxes(header, frame).includes(true) ? { ...sites, origin: undefined } : sites;
      },
    };
  },
};
