// The bonded terms of one kind of molecule, each with the potential that the force field gives it.

import { describePlace, InputError, quote, warn } from "@simpipe/core";
import {
  type BondedForm,
  type BondedKind,
  type ForceField,
  type ForceFieldAtomType,
  findEntry,
  GHOST,
  lineageOf,
  type MoleculeDefinition,
} from "@simpipe/io";
import { AXIS, BONDED_KINDS, type BondedTerm } from "../bonded/terms.ts";
import type { Constraint } from "../description.ts";
import { type AtomTuple, tuplesOf } from "./atom-tuples.ts";
import { endToEndPotentialOf, isFinitePotential, mirrored, potentialOf } from "./bonded-forms.ts";

function vectorsOf(kind: BondedKind, { members: [a, b, c, d], ghost }: AtomTuple): BondedTerm["vectors"] {
  const ends = {
    bond: [a, b],
    bend: [a, b, c, ghost ? AXIS : b],
    torsion: [a, b, b, c, c, ghost ? AXIS : d],
    inversion: [b, a, a, d, a, c],
  }[kind];
  return ends.flatMap((head, i) => (i % 2 ? [] : [[head, ends[i + 1]] as const]));
}

/** Shared by all molecules, of which there may be as many as types. */
const typesByName = new WeakMap<ForceField, Map<string, ForceFieldAtomType>>();

/** Gives the function that finds a tuple's potential. Only an inversion may go without one. */
function formFinder(
  molecule: MoleculeDefinition,
  forceField: ForceField,
): (kind: BondedKind, tuple: AtomTuple) => BondedForm | undefined {
  const byName = typesByName.get(forceField) ?? new Map(forceField.atomTypes.map((type) => [type.name, type]));
  typesByName.set(forceField, byName);
  const typeOf = (atom: number): ForceFieldAtomType => byName.get(molecule.atoms[atom].type) as ForceFieldAtomType;
  const found = new Map<string, BondedForm | undefined>();
  return (kind, { members, ghost, override, place }) => {
    const source = typeOf(members[members.length - 1]);
    if (ghost && !source.inertia) {
      const problem = `the ghostVectorSource is of type ${quote(source.name)}, which has no orientation`;
      throw new InputError(place, problem, "Choose an atom whose type is in DirectionalAtomTypes.");
    }
    if (override) return override;
    const lineages = members.map((atom, i) => (ghost && i === members.length - 1 ? [GHOST] : lineageOf(typeOf(atom))));
    const names = lineages.map(([name]) => name).join(" ");
    const key = `${kind} ${names}`;
    if (!found.has(key)) found.set(key, findEntry(forceField[`${kind}s`], kind === "bond" ? "pair" : kind, lineages));
    if (found.get(key) || kind === "inversion") return found.get(key);
    const problem = `${forceField.file} has no ${kind} for ${names}, atoms ${members.join(", ")} of ${molecule.name}`;
    throw new InputError(
      place,
      problem,
      `Add a line for these types to its ${kind} types, or give the ${kind} a potential here.`,
    );
  };
}

/** The results will differ from those that the user had from OpenMD, so say why. */
function warnOfOpenMdFaults({ name, place }: MoleculeDefinition, repeated: number, withEnds: number): void {
  const faults = [
    repeated && `counts ${repeated} of its bends and torsions twice`,
    withEnds && `drops the 1-3 part of ${withEnds} of its UreyBradley or SDK bends`,
  ].filter(Boolean);
  if (faults.length === 0) return;
  const remedy = 'Set bondedTerms to "openmd" to repeat that, or to "corrected" to silence this.';
  warn(`${describePlace(place)}: in ${name}, OpenMD 3.2 ${faults.join(" and ")}, and simpipe does not. ${remedy}`);
}

export function termsOf(
  molecule: MoleculeDefinition,
  forceField: ForceField,
  bondedTerms: "corrected" | "openmd" | undefined,
): BondedTerm[] {
  const tuples = tuplesOf(molecule);
  const formOf = formFinder(molecule, forceField);
  const corrected = bondedTerms !== "openmd";
  const isMirrored = forceField.options.torsionAngleConvention === "0_is_trans";
  const terms: BondedTerm[] = [];
  let withEnds = 0;
  for (const kind of BONDED_KINDS) {
    for (const tuple of tuples[kind].filter((each) => !(each.repeated && corrected))) {
      const form = formOf(kind, tuple);
      const potential = form && potentialOf(kind, form);
      if (!form || !potential) continue;
      const between = tuple.ghost ? undefined : endToEndPotentialOf(form);
      if (![potential, between ?? potential].every(isFinitePotential)) {
        const problem = `the ${form.form} ${kind} of atoms ${tuple.members.join(", ")} has no finite energy`;
        throw new InputError(tuple.place, problem, `Check its parameters: ${form.parameters.join(" ")}.`);
      }
      // The convention is the force field's, and so does not apply to a potential that the molecule gives.
      const turned = kind === "torsion" && isMirrored && !tuple.override ? mirrored(potential) : potential;
      terms.push({ kind, vectors: vectorsOf(kind, tuple), potential: turned });
      if (between && corrected)
        terms.push({ kind, vectors: [[tuple.members[0], tuple.members[2]]], potential: between });
      if (between) withEnds++;
    }
  }
  const repeated = BONDED_KINDS.flatMap((kind) => tuples[kind]).filter((tuple) => tuple.repeated).length;
  if (!bondedTerms) warnOfOpenMdFaults(molecule, repeated, withEnds);
  return terms;
}

/** Its Fixed bonds, and then its constraint blocks. */
export function constraintsOf(molecule: MoleculeDefinition, forceField: ForceField): Constraint[] {
  const formOf = formFinder(molecule, forceField);
  const fixed = molecule.bonds.flatMap((bond) => {
    const { form, parameters } = formOf("bond", bond) as BondedForm;
    return form === "Fixed"
      ? [{ members: bond.members, distance: parameters[0], printForce: false, place: bond.place }]
      : [];
  });
  return [...fixed, ...molecule.constraints];
}
