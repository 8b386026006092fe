import { type AtomType, option, STICKY_WATER_ATOMS, scale } from "@simpipe/core";
import { type LayoutKind, replaceSites, type SiteLayout } from "../layout.ts";
import { rearranging, type Visit, type Visitor } from "../visitor.ts";

const MOST_BEADS = 50;

function replacing(replace: (kind: LayoutKind, layout: SiteLayout) => LayoutKind[] | undefined): Visit {
  return rearranging((layout) => replaceSites(layout, (kind) => replace(kind, layout)));
}

function typeOf({ from }: LayoutKind, { all }: SiteLayout): AtomType | undefined {
  return all.topology.atomTypes[from.atomType];
}

export const rigidBodies: Visitor = {
  name: "rigid bodies",
  priority: 900,
  flags: { rigidbody: option.boolean("Add a site X at each rigid body's centre of mass", { aliases: ["r"] }) },
  start: ({ rigidbody }) =>
    replacing((kind, { kinds }) => {
      const { atomType, template, body, indexInMolecule } = kind.from;
      if (atomType >= 0 || !template) return undefined;
      const firstOfMolecule = kinds.indexOf(kind) - indexInMolecule;
      const members = template.rigidBodies[body].members.map((atom) => kinds[firstOfMolecule + atom]);
      return rigidbody ? [{ ...kind, name: "X" }, ...members] : members;
    }),
};

export const stickyWater: Visitor = {
  name: "single-site water",
  priority: 800,
  start: ({ vectors, openmdLayout }) =>
    replacing((kind, layout) => {
      if (!typeOf(kind, layout)?.sticky) return undefined;
      const oxygen = STICKY_WATER_ATOMS.length - 1;
      const atoms = STICKY_WATER_ATOMS.map(({ element, site }, k) => {
        return { ...kind, element, name: element, offset: site, bondAhead: oxygen - k };
      });
      // The site at the centre carries the dipole.
      return vectors || openmdLayout ? [...atoms, { ...kind, element: "X", name: "X" }] : atoms;
    }),
};

export const ellipsoids: Visitor = {
  name: "ellipsoids",
  priority: 790,
  flags: { gb: option.boolean("Turn each Gay-Berne ellipsoid into carbon beads along its axis") },
  start({ gb }) {
    if (!gb) return undefined;
    return replacing((kind, layout) => {
      const ellipsoid = typeOf(kind, layout)?.ellipsoid;
      if (!ellipsoid) return undefined;
      // Beads as wide as the ellipsoid, of which the outer two reach its tips.
      const { length, width } = ellipsoid;
      const count = Math.min(MOST_BEADS, Math.ceil(length / width - 1e-9));
      const spacing = count > 1 ? (length - width) / (count - 1) : 0;
      return Array.from({ length: count }, (_, k) => {
        const offset = scale([0, 0, 1], spacing * (k - (count - 1) / 2));
        return { ...kind, element: "C", offset, bondAhead: 1 };
      });
    });
  },
};
