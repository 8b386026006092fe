// skipIntermolecularForces. Every pair within a molecule becomes a special pair, and then no pair is searched for.
import { InputError, type MoleculeTemplate, quote } from "@simpipe/core";
import { bodyLeaders, type SpecialPair, type SystemDescription, shareBody } from "../description.ts";
import { placeOf } from "../settings.ts";
import type { Cutoffs, NonbondedSettings } from "./cutoffs.ts";
import { UNSCALED } from "./potentials/index.ts";

/** In a molecule, whose pairs grow as the square of it. */
const MOST_ATOMS = 2000;

function allPairs(template: MoleculeTemplate, special: readonly SpecialPair[], scaling: number): SpecialPair[] {
  const count = template.atoms.length;
  const leaders = bodyLeaders(template);
  const known = new Map(special.map((pair) => [pair.a * count + pair.b, pair]));
  const pairs: SpecialPair[] = [];
  for (let a = 0; a < count; a++) {
    for (let b = a + 1; b < count; b++) {
      if (!shareBody(leaders, a, b)) pairs.push(known.get(a * count + b) ?? { a, b, scaling });
    }
  }
  return pairs;
}

export function withLoneMolecules(
  system: SystemDescription,
  settings: NonbondedSettings,
  cutoffs: Cutoffs,
): SystemDescription {
  const place = placeOf(settings, "skipIntermolecularForces");
  if (cutoffs.electrostatics.latticeSum || settings.values.useLongRangeCorrections) {
    const problem =
      "skipIntermolecularForces cannot leave the other molecules out of a lattice sum or a dispersion tail";
    throw new InputError(place, problem, "Use a plain cutoff that is longer than a molecule.");
  }
  const { nonbonded, topology } = system;
  const molecules = system.molecules.map((molecule, template) => {
    const { name, atoms } = topology.molecules[template];
    if (atoms.length > MOST_ATOMS) {
      const problem = `${quote(name)} has ${atoms.length} atoms, and skipIntermolecularForces takes at most ${MOST_ATOMS}`;
      throw new InputError(place, problem, "Run one molecule at a time, without it.");
    }
    const specialPairs = allPairs(topology.molecules[template], molecule.specialPairs, nonbonded.scalings.length);
    return { ...molecule, specialPairs };
  });
  return { ...system, molecules, nonbonded: { ...nonbonded, scalings: [...nonbonded.scalings, UNSCALED] } };
}
