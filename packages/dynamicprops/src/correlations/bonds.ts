import { joiningVectors, type Snapshot } from "@simpipe/analysis";
import { atomsOf, bondsAmong, type Header, kindOf, norm, vectorAt } from "@simpipe/core";
import { findEntry, lineageOf, type OpenMdSettings } from "@simpipe/io";
import { declareCorrelation } from "../correlation.ts";
import { lagTable } from "../lag-table.ts";
import { dotProduct } from "../products.ts";
import type { Followed } from "../recipe.ts";
import { squaredUnit } from "../units.ts";

/** By the molecule's name and the places of the two atoms in it. */
type RestLengths = Record<string, number>;

function bondName(molecule: string | undefined, a: number, b: number): string {
  return `${molecule} ${Math.min(a, b)} ${Math.max(a, b)}`;
}

/** Undefined unless the trajectory carries a force field that gives one for every bond. */
function restLengthsOf({ settings, topology }: Header): RestLengths | undefined {
  const { metadata, forceField } = (settings as Partial<OpenMdSettings>).system ?? {};
  if (!metadata || !forceField) return undefined;
  const lineage = (type: string): readonly string[] =>
    forceField.atomTypes.filter(({ name }) => name === type).flatMap(lineageOf);
  const lengths: RestLengths = {};
  for (const { name, atoms, bonds } of metadata.molecules) {
    for (const { members, override } of bonds) {
      const lineages = members.map((atom) => lineage(atoms[atom].type));
      const potential = override ?? findEntry(forceField.bonds, "pair", lineages);
      // Every other form starts with its rest length.
      if (potential && potential.form !== "ShiftedMie")
        lengths[bondName(name, members[0], members[1])] = potential.parameters[0];
    }
  }
  const hasAll = topology.molecules.every(({ name, bonds }) =>
    bonds.every(([a, b]) => bondName(name, a, b) in lengths),
  );
  return hasAll ? lengths : undefined;
}

function bondsOf({ all, frame }: Snapshot, selected: Int32Array): Followed {
  const atoms = atomsOf(all, selected);
  const ends = bondsAmong(all, frame, atoms).map((place) => atoms[place]);
  const id = (index: number): number => (all.topology.components.length ? index : (frame.columns.id?.[index] ?? index));
  // A bond may be listed twice, and from either end.
  const unique = new Map<string, number[]>();
  for (let k = 0; k < ends.length; k += 2) {
    const pair = [ends[k], ends[k + 1]].sort((a, b) => id(a) - id(b));
    unique.set(pair.join(), pair);
  }
  const [indices, partners] = [0, 1].map((end) => Int32Array.from(unique.values(), (pair) => pair[end]));
  return { indices, partners };
}

export const bondcorr = declareCorrelation({
  name: "bondcorr",
  aliases: ["b"],
  summary: "Autocorrelation of the stretch of bonds",
  group: "Spectra",
  definition:
    "⟨δ(0) δ(t)⟩ over the bonds and links between selected atoms. δ is the length less the force field's rest length, or where the trajectory has none, less that bond's own mean.",
  example: "butane.ndjson --bondcorr",
  options: {},
  settle: (_, { header }) => ({ restLengths: restLengthsOf(header) }),
  recipe: ({ restLengths }) => ({
    chosen: "bond between selected atoms",
    choose: bondsOf,
    observable: {
      width: 1,
      isCostly: true,
      values(snapshot, indices, partners = indices) {
        const vectors = joiningVectors(snapshot, indices, partners, "bonds");
        return Float64Array.from(indices, (index, n) => {
          const [a, b] = [index, partners[n]].map((each) => kindOf(snapshot.all, each));
          const rest = restLengths?.[bondName(a.template?.name, a.indexInMolecule, b.indexInMolecule)] ?? 0;
          return norm(vectorAt(vectors, n)) - rest;
        });
      },
    },
    product: { channels: [dotProduct([0])], ...(!restLengths && { relative: 1, isCentred: true }) },
  }),
  table(curves, { restLengths }) {
    const heading = { name: "bondcorr", label: "⟨δ(0) δ(t)⟩", unit: squaredUnit(curves.units.length) };
    const notes = { "stretch from": restLengths ? "the rest length" : "each bond's mean" };
    return { ...lagTable("Autocorrelation of the stretch of bonds", curves, [heading]), notes };
  },
});
