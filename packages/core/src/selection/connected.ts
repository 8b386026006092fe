// `same residue as`, `same molecule as` and `bonded to`.
import { InputError } from "../errors.ts";
import { bondsAmong, withRigidBonds } from "../geometry/bonds.ts";
import { bondedMolecules, holdingBonds } from "../geometry/molecules.ts";
import { residuesOf } from "../residues.ts";
import { stuntDoublesOf } from "../stunt-doubles.ts";
import type { SelectionContext } from "./properties.ts";
import type { Source } from "./syntax.ts";

export function markSame(
  group: "residue" | "molecule",
  mask: Uint8Array,
  { all, frame }: SelectionContext,
): Uint8Array {
  const groupOf = group === "residue" ? residuesOf(all).residue : bondedMolecules(all, holdingBonds(all, frame));
  const touched = new Set(groupOf.filter((_, index) => mask[index]));
  return mask.map((_, index) => Number(touched.has(groupOf[index])));
}

export function markBonded(mask: Uint8Array, { header, frame }: SelectionContext, { place }: Source): Uint8Array {
  const all = stuntDoublesOf(withRigidBonds(header).topology, frame);
  const everything = new Int32Array(all.count).map((_, index) => index);
  const bonds = bondsAmong(all, frame, everything);
  if (bonds.length === 0 && header.model === "md") {
    const remedy = "Name a file that lists them with --topology, or select by distance, as in within(1.6, name CA).";
    throw new InputError(place, '"bonded to" needs bonds, and this trajectory has none', remedy);
  }
  const bonded = new Uint8Array(mask.length);
  for (let k = 0; k < bonds.length; k += 2) {
    if (mask[bonds[k]]) bonded[bonds[k + 1]] = 1;
    if (mask[bonds[k + 1]]) bonded[bonds[k]] = 1;
  }
  return bonded;
}
