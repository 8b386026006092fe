import { replicating, type Step } from "@simpipe/analysis";
import { looseTopology, option } from "@simpipe/core";
import { fileOrder, type Sites } from "@simpipe/io";
import { gather } from "../layout.ts";
import { pickSites } from "../rows.ts";
import { frameOfSites, movedTo } from "../site-frames.ts";
import type { Visitor } from "../visitor.ts";

/** Each site is followed by its images, which keep its further columns. */
function replicate(sites: Sites, step: Step): Sites {
  const { kind, molecule, residue, bonds = new Int32Array(0) } = sites;
  // Ids go on counting in each image, as the residues should.
  const given = {
    type: fileOrder(kind.length),
    links: bonds,
    ...(molecule && { molecule }),
    ...(residue && { id: residue }),
  };
  const copies = step.apply(frameOfSites(sites, given));
  const rows = copies.columns.type as Int32Array;
  return {
    ...movedTo(sites, copies),
    columns: pickSites(sites, rows).columns,
    kind: gather(kind, rows),
    molecule: copies.columns.molecule as Int32Array | undefined,
    residue: copies.columns.id as Int32Array | undefined,
    hierarchy: undefined,
    bonds: copies.columns.links as Int32Array,
  };
}

export const replication: Visitor = {
  name: "replication",
  priority: 290,
  flags: Object.fromEntries(
    ["X", "Y", "Z"].map((axis, k) => [
      `repeat${axis}`,
      option.number(`Add this many images along the box's ${"abc"[k]}`, { bounds: { whole: true, min: 0 } }),
    ]),
  ),
  start({ repeatX = 0, repeatY = 0, repeatZ = 0 }, header) {
    const counts = [repeatX + 1, repeatY + 1, repeatZ + 1];
    if (counts.every((count) => count === 1)) return undefined;
    const step = replicating(counts)({ ...header, topology: looseTopology([]) });
    return { place: (sites) => replicate(sites, step) };
  },
};
