import type { Snapshot } from "@simpipe/analysis";
import { common, defineSeries, domainOf, forEachNeighbour, meanNotes, requireReach } from "@simpipe/analysis";
import {
  atomsOf,
  indicesWhere,
  kindOf,
  maskOf,
  option,
  RADIANS_PER_DEGREE,
  type StuntDoubles,
  type Vec3,
} from "@simpipe/core";

const POLAR = ["N", "O", "F"];
/** In Å: longer than any covalent bond from N, O or F to hydrogen, and shorter than a hydrogen bond. */
const LONGEST_COVALENT = 1.25;
const DEFAULT_CUTOFF = 3.5;

function isOneOf(all: StuntDoubles, elements: readonly string[]): (index: number) => boolean {
  return (index) => elements.includes(all.topology.atomTypes[kindOf(all, index).atomType]?.element);
}

/** The unit vectors from each donor to its hydrogens. They are found by distance, so a format without bonds will do. */
function covalentBonds(snapshot: Snapshot, polar: Int32Array): Map<number, Vec3[]> {
  const bonds = new Map<number, Vec3[]>();
  const hydrogens = indicesWhere(snapshot.all, isOneOf(snapshot.all, ["H"]));
  forEachNeighbour(snapshot, polar, hydrogens, LONGEST_COVALENT, (donor, _hydrogen, x, y, z, r) => {
    bonds.set(donor, [...(bonds.get(donor) ?? []), [x / r, y / r, z / r]]);
  });
  return bonds;
}

/** D–H…A is a bond if D and A are closer than --rcut and the angle H–D–A is below --thetacut (Luzar and Chandler). */
export const hydrogenBonds = defineSeries({
  name: "hbond",
  extension: ".hbg",
  summary: "Hydrogen bonds in each frame, between the N, O and F of two selections",
  group: "Hydrogen bonds",
  definition:
    "Counts D–H…A where D and A are N, O or F closer than --rcut, and the angle H–D–A is below --thetacut. One of D and A must be in --sele1 and the other in --sele2. Hydrogens need not be selected: they belong to the atom within 1.25 Å, so an XYZ file will do. The bonds donated and accepted, and their sum per_atom, are for each N, O or F of --sele1.",
  example: "water.ndjson --hbond --sele1 'O*'",
  needs: "N, O or F that carries a hydrogen",
  options: {
    sele1: common.sele1,
    sele2: common.sele2,
    rcut: { ...common.rcut, default: DEFAULT_CUTOFF },
    thetacut: option.number("The largest angle H-D-A, in degrees", {
      default: 30,
      bounds: { positive: true, max: 180 },
    }),
    exclude: common.exclude,
  },
  measure(snapshot, { sele1, sele2, rcut, thetacut, exclude }) {
    const { all } = snapshot;
    const [first, second] = [sele1, sele2].map((text) =>
      atomsOf(all, snapshot.select(text)).filter(isOneOf(all, POLAR)),
    );
    const inFirst = maskOf(all.count, first);
    const inSecond = maskOf(all.count, second);
    const polar = indicesWhere(all, (index) => inFirst[index] + inSecond[index] > 0);
    requireReach(snapshot, domainOf(snapshot), "--rcut", rcut);
    const covalent = covalentBonds(snapshot, polar);
    if (first.length === 0 || covalent.size === 0) return undefined;
    const leastCosine = Math.cos(thetacut * RADIANS_PER_DEGREE);
    let bonds = 0;
    let donated = 0;
    let accepted = 0;
    forEachNeighbour(snapshot, Int32Array.from(covalent.keys()), polar, rcut, (donor, acceptor, x, y, z, r) => {
      if (exclude && all.molecule[donor] === all.molecule[acceptor]) return;
      const gives = inFirst[donor] & inSecond[acceptor];
      const takes = inFirst[acceptor] & inSecond[donor];
      for (const u of covalent.get(donor) ?? []) {
        if (u[0] * x + u[1] * y + u[2] * z <= leastCosine * r) continue;
        bonds += gives | takes;
        donated += gives;
        accepted += takes;
      }
    });
    return [bonds, ...[donated + accepted, donated, accepted].map((count) => count / first.length)];
  },
  table(time, rows) {
    const [bonds, perAtom, donated, accepted] = [0, 1, 2, 3].map((k) => rows.map((row) => row[k]));
    return {
      title: "Hydrogen bonds",
      axes: 1,
      columns: [
        time,
        { name: "hbonds", label: "hydrogen bonds", values: bonds },
        { name: "per_atom", values: perAtom },
        { name: "donated", values: donated },
        { name: "accepted", values: accepted },
      ],
      notes: { ...meanNotes("hbonds", bonds), ...meanNotes("per_atom", perAtom) },
    };
  },
});
