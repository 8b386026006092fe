import { defineSeries, findHydrogenBonds, hydrogenBondOptions, meanNotes } from "@simpipe/analysis";
import { sum } from "@simpipe/core";

export const hydrogenBonds = defineSeries({
  name: "hbond",
  extension: ".hbg",
  summary: "Hydrogen bonds in each frame, between the N, O and F of two selections",
  group: "Hydrogen bonds",
  definition:
    "Counts D–H…A where D and A are N, O or F closer than --rcut, and the angle H–D–A is below --thetacut. One of D and A must be in --sele1 and the other in --sele2. Hydrogens need not be selected: they belong to the atom within 1.25 Å, so an XYZ file will do. The bonds donated and accepted, and their sum per_atom, are for each N, O or F of --sele1.",
  example: "water.ndjson --hbond --sele1 'O*'",
  needs: "N, O or F that carries a hydrogen",
  inOpenmd: ["hbond_counts"],
  options: hydrogenBondOptions,
  measure(snapshot, criteria) {
    const found = findHydrogenBonds(snapshot, criteria);
    if (!found) return undefined;
    const donated = sum(found.bonds.map(({ given }) => given));
    const accepted = sum(found.bonds.map(({ taken }) => taken));
    return [found.bonds.length, ...[donated + accepted, donated, accepted].map((count) => count / found.first.length)];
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
