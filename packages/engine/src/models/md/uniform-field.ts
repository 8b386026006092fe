import {
  chargeOf,
  cross,
  DEBYE_PER_E_A,
  dot,
  KCAL_PER_EV,
  type MoleculeTemplate,
  quaternionAt,
  rotate,
  scale,
  subtract,
  sum,
  type Topology,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import type { ForceContext, ForceReport, ForceTerm } from "./force-term.ts";
import { defineModule } from "./module.ts";
import { addOuterAt, type Tally } from "./tally.ts";
import { vectorOption } from "./vector-option.ts";

interface Site {
  readonly charge: number;
  /** In the body frame, in e Å. */
  readonly dipole?: Vec3;
  /** The charge, less the atom's share by mass of its molecule's charge. */
  readonly polarCharge: number;
}

/** `present` has the molecule's charges, if they fluctuate. */
function sitesOf(topology: Topology, template: MoleculeTemplate, present?: Float64Array): Site[] {
  const { atomTypes } = topology;
  const { atoms } = template;
  const charges = atoms.map((_, k) => present?.[k] ?? chargeOf(topology, template, k));
  const masses = atoms.map(({ type }) => atomTypes[type].mass ?? 0);
  const chargePerMass = sum(charges) / sum(masses);
  return atoms.map(({ type }, k) => {
    const { dipole } = atomTypes[type];
    const polarCharge = charges[k] - chargePerMass * masses[k];
    return { charge: charges[k], dipole: dipole && scale(dipole, 1 / DEBYE_PER_E_A), polarCharge };
  });
}

/**
 * U = −E · (Σ q r + Σ μ), with E in V/Å. Positions are not wrapped, so U is continuous. In the virial, a molecule's net
 * charge acts at its centre of mass and adds nothing, which keeps the pressure independent of the origin.
 */
function fieldTerm({ topology, molecules, atoms, fluctuating }: ForceContext, field: Vec3): ForceTerm {
  const pull = scale(field, KCAL_PER_EV);
  const byTemplate = topology.molecules.map((template) => sitesOf(topology, template));
  const { position, force, quaternion, torque } = atoms;

  function act(atom: number, { charge, dipole }: Site): number {
    for (let axis = 0; axis < 3; axis++) force[3 * atom + axis] += charge * pull[axis];
    if (!dipole) return 0;
    const turned = rotate(quaternionAt(quaternion, atom), dipole);
    const twist = cross(turned, pull);
    for (let axis = 0; axis < 3; axis++) torque[3 * atom + axis] += twist[axis];
    return -dot(turned, pull);
  }

  function addToTotals(atom: number, { charge, polarCharge }: Site, { virial }: ForceReport): number {
    for (let i = 0; i < 9; i++) virial[i] += polarCharge * position[3 * atom + Math.floor(i / 3)] * pull[i % 3];
    return -charge * dot(vectorAt(position, atom), pull);
  }

  function addShare(atom: number, first: number, { polarCharge }: Site, energy: number, tally: Tally): void {
    const place = vectorAt(position, atom);
    tally.outerEnergy[atom] += energy;
    addOuterAt(tally.virial, atom, polarCharge, subtract(place, vectorAt(position, first)), pull);
    tally.addProbe(atom, -dot(place, pull), pull);
  }

  return {
    compute(_box, report) {
      let energy = 0;
      for (let m = 0, atom = 0; m < molecules.count; m++) {
        const template = molecules.template[m];
        const present = fluctuating?.total.subarray(atom);
        for (const site of present ? sitesOf(topology, topology.molecules[template], present) : byTemplate[template]) {
          if (fluctuating) fluctuating.gradient[atom] -= dot(vectorAt(position, atom), pull);
          const ofAtom = act(atom, site) + (report ? addToTotals(atom, site, report) : 0);
          if (report?.tally) addShare(atom, molecules.firstAtom[m], site, ofAtom, report.tally);
          energy += ofAtom;
          atom++;
        }
      }
      if (report) report.energies.fieldPotential = energy;
    },
  };
}

export const uniformField = defineModule({
  name: "A uniform field",
  keywords: { uniformField: vectorOption("An electric field on charges and dipoles", "V/Å") },
  force({ system, settings }) {
    const field = settings.values.uniformField;
    return field && { addAtomForces: fieldTerm(system, field).compute };
  },
});
