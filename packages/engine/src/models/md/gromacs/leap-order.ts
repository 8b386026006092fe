// The newer AMBER force fields ask for their impropers' atoms in the order of AMBER's LEaP, which changes the angle.
import type { DihedralMatch } from "./bonded-types.ts";
import type { FormName } from "./forms.ts";

export const LEAP_MACRO = "_FF_AMBER_LEAP_ATOM_REORDERING";

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** The rule depends on the impropers that came before, so one of these serves a whole topology. */
export class LeapOrder {
  private readonly seen = new Set<string>();

  /** The three atoms around the third are sorted by the entry's types, wildcards first, and then by number. */
  of(form: FormName, atoms: readonly number[], match: DihedralMatch): readonly number[] {
    if (form !== "periodicImproper") return atoms;
    let members = atoms.map((atom, k) => ({ atom, type: match.types[k] === "X" ? " " : match.types[k] }));
    if ((compare(members[0].type, members[3].type) || compare(members[1].type, members[2].type)) > 0)
      members = members.toReversed();
    const key = members.map(({ type }) => type).join();
    const isFirst = !this.seen.has(key);
    this.seen.add(key);
    if (isFirst) return members.map(({ atom }) => atom);
    const [a, b, c] = members.toSpliced(2, 1).sort((x, y) => compare(x.type, y.type) || x.atom - y.atom);
    return [a.atom, b.atom, members[2].atom, c.atom];
  }
}
