import { chargeOf, scale, sum } from "@simpipe/core";
import { hasFluctuatingCharge, type SpecialPair } from "../../description.ts";
import type { ForceTerm } from "../../force-term.ts";
import type { Tally } from "../../tally.ts";
import { perAtom } from "../own-atoms.ts";
import type { PairContext } from "../pair-set.ts";
import { addExcluded } from "./excluded-sums.ts";
import { labMomentsOf } from "./lab-moments.ts";
import { selfEnergyOf, selfFieldFactor, selfSlopesOf } from "./self-energy.ts";

/** The constant energies of the atoms with themselves. fluctuating-self-term.ts has the charges of the other molecules. */
export function selfTerm(context: PairContext, specialPairs: readonly (readonly SpecialPair[])[]): ForceTerm {
  const { topology, forceField, screening, atoms } = context;
  const varies = topology.molecules.map((template) => hasFluctuatingCharge(template, forceField));
  const charge = (template: number, atom: number): number =>
    varies[template] ? 0 : chargeOf(topology, topology.molecules[template], atom);
  /** For each atom of each template, the sum of a value over the atoms that it is excluded from. */
  const overExcluded = (valueAt: (template: number, atom: number) => number): Float64Array[] =>
    topology.molecules.map((molecule, template) => {
      const values = Float64Array.from(molecule.atoms, (_, atom) => valueAt(template, atom));
      const sums = new Float64Array(values.length);
      addExcluded(molecule, specialPairs[template], values, sums);
      return sums;
    });
  const excludedCharges = overExcluded(charge);
  const argumentsOf = (template: number, atom: number): Parameters<ReturnType<typeof selfEnergyOf>> => [
    forceField.atomTypes[topology.molecules[template].atoms[atom].type],
    charge(template, atom),
    excludedCharges[template][atom],
  ];
  const selfEnergy = selfEnergyOf(screening);
  const energies = perAtom(context, new Float64Array(atoms.count), (...at) => selfEnergy(...argumentsOf(...at)));
  const energy = sum(energies);

  function addProbes(tally: Tally): void {
    const slopes = selfSlopesOf(screening);
    const ofPartners = overExcluded((...at) => slopes(...argumentsOf(...at)).byExcluded);
    const potentials = perAtom(
      context,
      new Float64Array(atoms.count),
      (template, atom) => slopes(...argumentsOf(template, atom)).byCharge + ofPartners[template][atom],
    );
    for (const [atom, potential] of potentials.entries()) tally.potential[atom] += potential;
    for (const { atom, dipole } of labMomentsOf(context, forceField).multipoles()) {
      tally.addProbe(atom, 0, scale(dipole, selfFieldFactor(screening)));
    }
  }

  return {
    compute(_, report) {
      if (report) report.energies.electrostaticPotential += energy;
      const tally = report?.tally;
      if (!tally) return;
      const { selected, probes } = tally.request;
      for (let atom = 0; atom < atoms.count; atom++) {
        tally.energy[atom] += energies[atom];
        if (selected) tally.selectionEnergy += selected[atom] * energies[atom];
      }
      if (probes) addProbes(tally);
    },
  };
}
