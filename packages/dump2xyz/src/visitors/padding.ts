import type { Frame } from "@simpipe/core";
import { boxOrigin, moleculeNumbers, NO_OBJECTS, option, residuesOf } from "@simpipe/core";
import type { SiteKind, Sites } from "@simpipe/io";
import { remembered, type SiteLayout } from "../layout.ts";
import { pickSites } from "../rows.ts";
import type { Visit, Visitor } from "../visitor.ts";

/** A row of the output, which one site has for the whole trajectory. */
interface Slot {
  readonly kind: number;
  readonly molecule: number;
  readonly residue?: number;
}

function padded(): Visit {
  const kinds: SiteKind[] = [];
  const slots: Slot[] = [];
  /** For each kind of site: its index in `kinds`, and the slot of each id. */
  const known = new Map<string, { kind: number; slotOfId: Map<number, number> }>();

  const slotsOf = remembered((layout: SiteLayout, frame: Frame): Int32Array => {
    const { all, kind, source } = layout;
    const ids = all.topology.components.length ? undefined : frame.columns.id;
    const molecule = moleculeNumbers(all, frame);
    const residue = all.topology.hierarchy && residuesOf(all).residue;
    const groups = layout.kinds.map((each) => {
      const key = JSON.stringify([each.element, each.from.name, each.residue, each.offset]);
      const group = known.get(key) ?? { kind: kinds.length, slotOfId: new Map<number, number>() };
      if (!known.has(key)) kinds.push(each);
      known.set(key, group);
      return group;
    });
    return source.map((index, site) => {
      const group = groups[kind[site]];
      const id = ids?.[all.object[index]] ?? index;
      const slot = group.slotOfId.get(id) ?? slots.length;
      if (slot === slots.length) slots.push({ kind: group.kind, molecule: molecule[index], residue: residue?.[index] });
      group.slotOfId.set(id, slot);
      return slot;
    });
  });
  // With templates and no links, the slots depend on the layout alone, and are worked out once.
  const slotsIn = (layout: SiteLayout, frame: Frame): Int32Array =>
    slotsOf(layout, layout.all.topology.components.length && !frame.columns.links ? NO_OBJECTS : frame);

  function place(sites: Sites, layout: SiteLayout, frame: Frame): Sites {
    const slotOfSite = slotsIn(layout, frame);
    const rows = new Int32Array(slots.length).fill(-1);
    for (let site = 0; site < slotOfSite.length; site++) rows[slotOfSite[site]] = site;
    const { position, columns } = pickSites(sites, rows);
    const corner = boxOrigin(sites);
    for (let slot = 0; slot < rows.length; slot++) if (rows[slot] < 0) position.set(corner, 3 * slot);
    return {
      ...sites,
      position,
      kinds: [...kinds, ...sites.kinds],
      kind: rows.map((site, slot) => (site < 0 ? slots[slot].kind : kinds.length + sites.kind[site])),
      molecule: sites.molecule && rows.map((_, slot) => slots[slot].molecule),
      residue: sites.residue && rows.map((_, slot) => slots[slot].residue ?? slot),
      hierarchy: undefined,
      bonds: sites.bonds?.map((site) => slotOfSite[site]),
      columns: [...columns, { name: "present", values: rows.map((site) => Number(site >= 0)), width: 1 }],
    };
  }
  return { survey: slotsIn, place };
}

/** VMD takes the count and the elements from the first frame. So every site that ever appears keeps a row of its own. */
export const padding: Visitor = {
  name: "padding",
  priority: 300,
  flags: {
    pad: option.boolean("Give every frame the same atoms, for VMD; absent ones wait in a corner"),
  },
  start: ({ pad }) => (pad ? padded() : undefined),
};
