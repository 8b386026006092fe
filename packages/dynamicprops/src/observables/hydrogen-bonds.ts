// Which acceptor each hydrogen is bonded to.
import { domainOf, findHydrogenBonds, requireReach, type Snapshot } from "@simpipe/analysis";
import { atomsOf, maskOf, option, RunError, type ValuesOf } from "@simpipe/core";
import type { Selections } from "../correlation.ts";

export const HYDROGEN_BOND_OPTIONS = {
  OOcut: option.length("The longest distance from donor to acceptor", { default: 3.5, unit: "Å" }),
  OHcut: option.length("The longest distance from hydrogen to acceptor", { default: 2.45, unit: "Å" }),
  thetacut: option.number("The largest angle H-D-A, in degrees", { default: 30, bounds: { positive: true, max: 180 } }),
};
export type Criteria = ValuesOf<typeof HYDROGEN_BOND_OPTIONS> & Selections;

export interface HydrogenBonds {
  /** All that an N, O or F carries. */
  readonly hydrogens: Int32Array;
  /** For each StuntDouble: the acceptor of its bond, or −1. Of several, it is the last, as in OpenMD. */
  readonly acceptor: Int32Array;
  /** …1 if that bond joins the two selections. */
  readonly isSelected: Uint8Array;
}

function search(snapshot: Snapshot, { OOcut, OHcut, thetacut, sele1, sele2 = sele1 }: Criteria): HydrogenBonds {
  const { all } = snapshot;
  if (!all.topology.atomTypes.some(({ element }) => element === "H")) {
    throw new RunError(
      "hydrogen bonds need hydrogens, and no atom is known to be one",
      "Give --topology or --elements.",
    );
  }
  requireReach(snapshot, domainOf(snapshot), "--OOcut", OOcut);
  // A hydrogen may jump to an acceptor that is in neither selection.
  const everywhere = { sele1: "all", sele2: "all", rcut: OOcut, thetacut, exclude: undefined };
  const { bonds = [], hydrogens = [] } = findHydrogenBonds(snapshot, everywhere) ?? {};
  const [inFirst, inSecond] = [sele1, sele2].map((text) => maskOf(all.count, atomsOf(all, snapshot.select(text))));
  const acceptor = new Int32Array(all.count).fill(-1);
  const isSelected = new Uint8Array(all.count);
  for (const { donor, hydrogen, acceptor: other, length } of bonds) {
    if (length >= OHcut || other < acceptor[hydrogen]) continue;
    acceptor[hydrogen] = other;
    const gives = (inFirst[donor] | inFirst[hydrogen]) & inSecond[other];
    const takes = (inSecond[donor] | inSecond[hydrogen]) & inFirst[other];
    isSelected[hydrogen] = gives | takes;
  }
  return { hydrogens: Int32Array.from(new Set(hydrogens)).sort(), acceptor, isSelected };
}

const found = new WeakMap<Snapshot, HydrogenBonds>();

/** A frame is searched once, however many parts of a recipe ask. */
export function hydrogenBondsIn(snapshot: Snapshot, criteria: Criteria): HydrogenBonds {
  const bonds = found.get(snapshot) ?? search(snapshot, criteria);
  found.set(snapshot, bonds);
  return bonds;
}
