// `name`, `element`, `resname`, `chain` and `segid`: the texts that an object carries.
import { residuesOf } from "../residues.ts";
import { kindOf } from "../selected-objects.ts";
import type { StuntDoubles } from "../stunt-doubles.ts";
import { sameName } from "../suggest.ts";
import { fitsWildcards } from "./names.ts";
import type { LabelExpression, LabelField, Pattern } from "./syntax.ts";

function labelReader(field: LabelField, all: StuntDoubles): (index: number) => string {
  if (field === "element") return (index) => all.topology.atomTypes[kindOf(all, index).atomType]?.element ?? "";
  const { residues, residue, names } = residuesOf(all);
  if (field === "name") return (index) => names[index];
  const key = ({ resname: "name", chain: "chain", segid: "segment" } as const)[field];
  return (index) => residues[residue[index]][key];
}

/** Every text that the field has in this topology, which needs no frame. */
export function knownLabels(field: LabelField, { topology, kinds }: StuntDoubles): string[] {
  const { hierarchy } = topology;
  const lists = {
    element: () => topology.atomTypes.map(({ element }) => element),
    name: () => hierarchy?.atomNames ?? kinds.map(({ name }) => name),
    resname: () => hierarchy?.residues.map(({ name }) => name) ?? kinds.map(({ template }) => template?.name ?? ""),
    chain: () => hierarchy?.chains.map(({ name }) => name) ?? [],
    segid: () => hierarchy?.segments ?? [],
  };
  return [...new Set(lists[field]())];
}

export function fitsLabel(field: LabelField, { text, literal }: Pattern, label: string): boolean {
  if (field === "element" && sameName(text, label)) return true;
  return literal ? text === label : fitsWildcards(text, label);
}

/** Says of each StuntDouble whether it has one of the labels. */
export function labelTest({ field, patterns }: LabelExpression, all: StuntDoubles): (index: number) => boolean {
  const labelOf = labelReader(field, all);
  const fits = (label: string): boolean => patterns.some((pattern) => fitsLabel(field, pattern, label));
  const fitting = new Set(knownLabels(field, all).filter(fits));
  return (index) => fitting.has(labelOf(index));
}
