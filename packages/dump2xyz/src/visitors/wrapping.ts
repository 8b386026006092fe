import { requireMolecules, wrapping as wrappingAround, wrappingGroups } from "@simpipe/analysis";
import { type Frame, type Header, option, RunError, type Vec3, ZERO } from "@simpipe/core";
import type { Sites } from "@simpipe/io";
import type { SiteLayout } from "../layout.ts";
import type { Visitor } from "../visitor.ts";

/** Moves the sites of each atom or rigid body together, so that its centre lies in the box around `centre`. */
export function wrapSites(sites: Sites, layout: SiteLayout, header: Header, frame: Frame, centre: Vec3): Sites {
  return followObjects(sites, layout, frame, wrappingAround(centre)(header).apply(frame));
}

/** Moves each site as far as its object has moved from `frame` to the other frame. */
function followObjects(sites: Sites, { all, source }: SiteLayout, frame: Frame, { columns, origin }: Frame): Sites {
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
    whole: option.boolean("With -m: wrap each molecule in one piece", {
      needs: "periodicBox",
      conflicts: ["originsele"],
    }),
  },
  start({ periodicBox, whole, originsele }, header) {
    // A new origin brings its own wrapping.
    if (!periodicBox || originsele !== undefined) return undefined;
    const step = (whole ? wrappingGroups("molecules", ZERO) : wrappingAround(ZERO))(header);
    return {
      place(sites, layout, frame) {
        if (!frame.box) throw new RunError(`the frame at step ${frame.step} has no box to wrap into`, "Leave -m out.");
        if (whole) requireMolecules("--whole", header, frame);
        return followObjects(sites, layout, frame, step.apply(frame));
      },
    };
  },
};
