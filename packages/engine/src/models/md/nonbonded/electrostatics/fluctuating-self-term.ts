// What the electrostatic method gives the charges of a molecule with themselves, where they fluctuate:
// U = c Σₐ qₐ (qₐ + Σ q_b), in which the shifted methods count the atoms b that a is excluded from. A rigid molecule with
// the net charge Q thus has c Q², as an ion has. Summing c (qₐ + Σ q_b)², as for fixed charges, would count that once
// for each atom, and make charge flow between molecules too easily.
import { COULOMB_KCAL_A } from "@simpipe/core";
import { hasFluctuatingCharge, type SpecialPair } from "../../description.ts";
import type { FluctuatingCharges, ForceTerm } from "../../force-term.ts";
import type { PairContext } from "../pair-set.ts";
import { addExcluded } from "./excluded-sums.ts";
import { selfSlopesOf } from "./self-energy.ts";

export function fluctuatingSelfTerm(
  { topology, forceField, screening, molecules, atoms }: PairContext,
  { total, gradient }: FluctuatingCharges,
  specialPairs: readonly (readonly SpecialPair[])[],
): ForceTerm {
  const { electrostatics } = screening;
  const factor = COULOMB_KCAL_A * electrostatics.selfFactors(screening)[0];
  const slopes = selfSlopesOf(screening);
  const templates = topology.molecules.map((template) => ({
    varies: hasFluctuatingCharge(template, forceField),
    /** The potential of each atom's own quadrupole. */
    atRest: template.atoms.map(({ type }) => slopes(forceField.atomTypes[type], 0, 0).byCharge),
  }));
  const counted = new Float64Array(atoms.count);

  return {
    compute(_, report) {
      const tally = report?.tally;
      let energy = 0;
      counted.set(total);
      for (let m = 0; m < molecules.count; m++) {
        const template = molecules.template[m];
        const { varies, atRest } = templates[template];
        if (!varies) continue;
        const first = molecules.firstAtom[m];
        if (electrostatics.selfCountsExcluded)
          addExcluded(topology.molecules[template], specialPairs[template], total, counted, first);
        for (let k = 0, atom = first; k < atRest.length; k++, atom++) {
          const own = total[atom] * (factor * counted[atom] + atRest[k]);
          gradient[atom] += 2 * factor * counted[atom] + atRest[k];
          energy += own;
          tally?.addOwnEnergy(atom, own);
          if (tally?.request.probes) tally.potential[atom] += 2 * factor * counted[atom];
        }
      }
      if (report) report.energies.electrostaticPotential += energy;
    },
  };
}
