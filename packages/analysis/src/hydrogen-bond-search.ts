// D–H…A is a bond if D and A are closer than a cutoff and the angle H–D–A is below another (Luzar and Chandler).
import {
  atomsOf,
  indicesWhere,
  kindOf,
  maskOf,
  norm,
  option,
  RADIANS_PER_DEGREE,
  type StuntDoubles,
  subtract,
  type ValuesOf,
  type Vec3,
} from "@simpipe/core";
import { common } from "./common-options.ts";
import { domainOf } from "./domain.ts";
import { requireReach } from "./pairs/range.ts";
import { forEachNeighbour } from "./pairs/visit.ts";
import type { Snapshot } from "./snapshot.ts";

const POLAR = ["N", "O", "F"];
/** In Å: longer than any covalent bond from N, O or F to hydrogen, and shorter than a hydrogen bond. */
const LONGEST_COVALENT = 1.25;

export const hydrogenBondOptions = {
  sele1: common.sele1,
  sele2: common.sele2,
  rcut: { ...common.rcut, default: 3.5 },
  thetacut: option.number("The largest angle H-D-A, in degrees", { default: 30, bounds: { positive: true, max: 180 } }),
  exclude: common.exclude,
};

export interface HydrogenBond {
  readonly donor: number;
  readonly hydrogen: number;
  readonly acceptor: number;
  /** From the hydrogen to the acceptor. */
  readonly length: number;
  /** 1 if the donor is in the first selection and the acceptor in the second. */
  readonly given: number;
  /** 1 for the reverse. */
  readonly taken: number;
}

export function isOneOf(all: StuntDoubles, elements: readonly string[]): (index: number) => boolean {
  return (index) => elements.includes(all.topology.atomTypes[kindOf(all, index).atomType]?.element);
}

/** The hydrogens of each donor. They are found by distance, so a format without bonds will do. */
function covalentBonds(snapshot: Snapshot, polar: Int32Array): Map<number, { hydrogen: number; arm: Vec3 }[]> {
  const bonds = new Map<number, { hydrogen: number; arm: Vec3 }[]>();
  const hydrogens = indicesWhere(snapshot.all, isOneOf(snapshot.all, ["H"]));
  forEachNeighbour(snapshot, polar, hydrogens, LONGEST_COVALENT, (donor, hydrogen, x, y, z) => {
    bonds.set(donor, [...(bonds.get(donor) ?? []), { hydrogen, arm: [x, y, z] }]);
  });
  return bonds;
}

/**
 * The bonds between two selections, the N, O and F of the first, and the hydrogens of all donors. Undefined if the first
 * has none of those, or there is no donor.
 */
export function findHydrogenBonds(
  snapshot: Snapshot,
  { sele1, sele2, rcut, thetacut, exclude }: ValuesOf<typeof hydrogenBondOptions>,
): { bonds: HydrogenBond[]; first: Int32Array; hydrogens: number[] } | undefined {
  const { all } = snapshot;
  const [first, second] = [sele1, sele2].map((text) => atomsOf(all, snapshot.select(text)).filter(isOneOf(all, POLAR)));
  const inFirst = maskOf(all.count, first);
  const inSecond = maskOf(all.count, second);
  const polar = indicesWhere(all, (index) => inFirst[index] + inSecond[index] > 0);
  requireReach(snapshot, domainOf(snapshot), "--rcut", rcut);
  const covalent = covalentBonds(snapshot, polar);
  if (first.length === 0 || covalent.size === 0) return undefined;
  const leastCosine = Math.cos(thetacut * RADIANS_PER_DEGREE);
  const { molecule } = all;
  const bonds: HydrogenBond[] = [];
  forEachNeighbour(snapshot, Int32Array.from(covalent.keys()), polar, rcut, (donor, acceptor, x, y, z, r) => {
    const given = inFirst[donor] & inSecond[acceptor];
    const taken = inFirst[acceptor] & inSecond[donor];
    if (given + taken === 0 || (exclude && molecule[donor] === molecule[acceptor])) return;
    for (const { hydrogen, arm } of covalent.get(donor) ?? []) {
      if (arm[0] * x + arm[1] * y + arm[2] * z <= leastCosine * r * norm(arm)) continue;
      bonds.push({ donor, hydrogen, acceptor, length: norm(subtract([x, y, z], arm)), given, taken });
    }
  });
  return { bonds, first, hydrogens: [...covalent.values()].flat().map(({ hydrogen }) => hydrogen) };
}
