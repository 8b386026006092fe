// From a tally of atoms to a frame's columns, which run over objects.
import { chargeOf } from "@simpipe/core";
import type { Setup } from "../module.ts";
import { perAtom } from "../nonbonded/own-atoms.ts";
import { fromAtoms, type ObjectColumns } from "../system/columns.ts";
import type { System } from "../system/system.ts";
import type { Tally } from "../tally.ts";
import type { TALLY_KEYWORDS } from "./keywords.ts";
import type { Mechanics } from "./mechanics.ts";

type TallySetup = Setup<typeof TALLY_KEYWORDS>;

/** The weight of each atom in its object's mean: the members with a charge or a multipole count, if there are any. */
function probeWeights({ system, description }: TallySetup, objectOf: Int32Array): Float64Array {
  const { topology, atoms, objects, kinds } = system;
  const isPolar = perAtom(system, new Float64Array(atoms.count), (template, atom) => {
    const molecule = topology.molecules[template];
    const { dipole, quadrupole, fluctuatingCharge } = description.nonbonded.atomTypes[molecule.atoms[atom].type];
    const isCharged = chargeOf(topology, molecule, atom) !== 0 || fluctuatingCharge !== undefined;
    return Number(isCharged || dipole !== undefined || quadrupole !== undefined);
  });
  const polar = new Float64Array(objects.count);
  for (const [atom, object] of objectOf.entries()) polar[object] += isPolar[atom];
  return isPolar.map((own, atom) => {
    const object = objectOf[atom];
    return polar[object] > 0 ? own / polar[object] : 1 / kinds[objects.kind[object]].members.length;
  });
}

/** Each atom's even share of what its object has as a whole. */
function sharedOut(
  { objects, kinds }: System,
  objectOf: Int32Array,
  width: number,
  ofObjects: Float64Array,
): Float64Array {
  return new Float64Array(width * objectOf.length).map((_, at) => {
    const object = objectOf[Math.floor(at / width)];
    return ofObjects[width * object + (at % width)] / kinds[objects.kind[object]].members.length;
  });
}

export function columnsOf(setup: TallySetup, mechanics: Mechanics, tally: Tally, hasMotion: boolean): ObjectColumns {
  const { system } = setup;
  const { values } = setup.settings;
  const { objectOf } = mechanics;
  const columns: ObjectColumns[] = [];
  if (values.outputParticlePotential) {
    const ofSprings = sharedOut(system, objectOf, 1, tally.objectEnergy);
    const energies = tally.energy.map((energy, atom) => energy + tally.outerEnergy[atom] + ofSprings[atom]);
    columns.push(fromAtoms(system, "particlePotential", 1, energies));
  }
  if (values.outputParticleStress) {
    columns.push(
      fromAtoms(system, "particleStress", 6, sharedOut(system, objectOf, 6, mechanics.stresses(tally, hasMotion))),
    );
  }
  if (values.outputDensity) columns.push(fromAtoms(system, "electronDensity", 1, tally.density));
  const weights = tally.request.probes ? probeWeights(setup, objectOf) : undefined;
  if (values.outputElectricField) columns.push(fromAtoms(system, "electricField", 3, tally.field, weights));
  if (values.outputSitePotential) columns.push(fromAtoms(system, "sitePotential", 1, tally.potential, weights));
  return Object.assign({}, ...columns);
}
