// What follows from a molecule's bonds: its exclusions, the constraints that the .mdp asks for, and repartitioned masses.
import { InputError, quote, RADIANS_PER_DEGREE } from "@simpipe/core";
import type { Constraint, SpecialPair } from "../description.ts";
import { FORM_NAMES, type FormName, formOf } from "./forms.ts";
import type { Interactions, ResolvedMolecule } from "./system.ts";
import { NM } from "./units.ts";

export type ConstraintChoice = "none" | "h-bonds" | "all-bonds" | "h-angles" | "all-angles";
type Pair = readonly [number, number];

const STIFF_BONDS = ["bond", "g96Bond", "morseBond", "cubicBond"] as const;
const STIFF_ANGLES = ["angle", "g96Angle", "ureyBradley", "quarticAngle", "restrictedAngle"] as const;

export function pairsOf(interactions: Interactions, forms: readonly FormName[]): Pair[] {
  return forms.flatMap((name) => (interactions[name] ?? []).map(([a, b]): Pair => [a, b]));
}

export function chemicalBonds(interactions: Interactions): Pair[] {
  return pairsOf(
    interactions,
    FORM_NAMES.filter((name) => formOf(name).isChemical),
  );
}

/** From the oxygen to each hydrogen of a SETTLE water. They hold it together, but exclude nothing. */
export function waterBonds({ settle = [] }: Interactions): Pair[] {
  return settle.flatMap(([oxygen]): Pair[] => [
    [oxygen, oxygen + 1],
    [oxygen, oxygen + 2],
  ]);
}

export function neighboursOf(count: number, bonds: readonly Pair[]): number[][] {
  const neighbours = Array.from({ length: count }, (): number[] => []);
  for (const [a, b] of bonds) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  return neighbours;
}

export function exclusionsOf({ atoms, nrexcl, interactions }: ResolvedMolecule): SpecialPair[] {
  const bonded = neighboursOf(atoms.length, chemicalBonds(interactions));
  const listed = neighboursOf(atoms.length, pairsOf(interactions, ["exclusion"]));
  return atoms.flatMap((_, a) => {
    const reached = new Set([a]);
    let shell = [a];
    for (let steps = 0; steps < nrexcl && shell.length > 0; steps++) {
      shell = [...new Set(shell.flatMap((atom) => bonded[atom]))].filter((atom) => !reached.has(atom));
      for (const atom of shell) reached.add(atom);
    }
    const later = [...new Set([...reached, ...listed[a]])].filter((b) => b > a);
    return later.sort((x, y) => x - y).map((b) => ({ a, b }));
  });
}

/** With the chosen bonds and angles turned into constraints. A hydrogen is an atom whose name starts with H. */
export function withConstraints({ atoms, interactions }: ResolvedMolecule, choice: ConstraintChoice): Interactions {
  if (choice === "none") return interactions;
  const startsWith = (letter: string, atom: number): boolean => atoms[atom].name[0].toUpperCase() === letter;
  const result = { ...interactions };
  const takeOut = (forms: readonly FormName[], isTaken: (row: readonly number[]) => boolean): (readonly number[])[] =>
    forms.flatMap((name) => {
      result[name] = interactions[name]?.filter((row) => !isTaken(row));
      return interactions[name]?.filter(isTaken) ?? [];
    });
  const bonds = takeOut(STIFF_BONDS, ([a, b]) => choice !== "h-bonds" || startsWith("H", a) || startsWith("H", b));
  result.constraint = [...(interactions.constraint ?? []), ...bonds.map((row) => row.slice(0, 3))];
  if (!choice.endsWith("angles")) return result;

  const lengths = new Map(
    bonds.flatMap(([a, b, length]) => [[`${a} ${b}`, length] as const, [`${b} ${a}`, length] as const]),
  );
  const angles = takeOut(STIFF_ANGLES, ([a, b, c]) => {
    const hydrogens = [a, b, c].filter((atom) => startsWith("H", atom)).length;
    const isChosen = choice === "all-angles" || hydrogens > 1 || (hydrogens === 1 && startsWith("O", b));
    return isChosen && lengths.has(`${a} ${b}`) && lengths.has(`${c} ${b}`);
  });
  const across = angles.map(([a, b, c, degrees]) => {
    const [u, v] = [a, c].map((end) => lengths.get(`${end} ${b}`) as number);
    return [a, c, Math.sqrt(u * u + v * v - 2 * u * v * Math.cos(degrees * RADIANS_PER_DEGREE))];
  });
  result.looseConstraint = [...(interactions.looseConstraint ?? []), ...across];
  return result;
}

/** SETTLE's water is three fixed distances. */
export function constraintsOf({ place }: ResolvedMolecule, interactions: Interactions): Constraint[] {
  const { constraint = [], looseConstraint = [], settle = [] } = interactions;
  const waters = settle.flatMap(([oxygen, toHydrogen, between]) => [
    [oxygen, oxygen + 1, toHydrogen],
    [oxygen, oxygen + 2, toHydrogen],
    [oxygen + 1, oxygen + 2, between],
  ]);
  const rows = new Map(
    [...constraint, ...looseConstraint, ...waters].map((row) => [
      `${Math.min(row[0], row[1])} ${Math.max(row[0], row[1])}`,
      row,
    ]),
  );
  return [...rows.values()].map(([a, b, length]) => ({
    members: [a, b],
    distance: length * NM,
    printForce: false,
    place,
  }));
}

/** Each atom that is lighter than `least` takes what it lacks from the one atom that it is bonded to. */
export function repartitionedMasses({ name, place, atoms, interactions }: ResolvedMolecule, least: number): number[] {
  const masses = atoms.map(({ mass }) => mass);
  const bonded = neighboursOf(atoms.length, [...chemicalBonds(interactions), ...waterBonds(interactions)]);
  for (const [atom, { mass }] of atoms.entries()) {
    if (mass === 0 || mass >= least || bonded[atom].length === 0) continue;
    const [donor, second] = new Set(bonded[atom]);
    masses[atom] = least;
    masses[donor] -= least - mass;
    if (second === undefined && masses[donor] >= least) continue;
    const problem = `atom ${atom + 1} of ${quote(name)} is not bonded to just one atom that can spare mass for it`;
    throw new InputError(place, problem, "Lower mass-repartition-factor.");
  }
  return masses;
}
