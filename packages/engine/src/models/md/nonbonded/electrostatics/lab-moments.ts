import { add, chargeOf, quaternionAt, rotate, scale, sum, UNIT_VECTORS, type Vec3, ZERO } from "@simpipe/core";
import type { NonbondedParameters } from "../../description.ts";
import type { ForceContext } from "../../force-term.ts";
import type { Tally } from "../../tally.ts";
import { perAtom } from "../own-atoms.ts";
import type { LabMoments, Multipole } from "./method.ts";
import { bodyMoments } from "./multipoles.ts";

export function labMomentsOf(context: ForceContext, { atomTypes }: NonbondedParameters): LabMoments {
  const { topology, atoms, fluctuating } = context;
  const charges =
    fluctuating?.total ??
    perAtom(context, new Float64Array(atoms.count), (template, atom) =>
      chargeOf(topology, topology.molecules[template], atom),
    );
  const types = perAtom(
    context,
    new Int32Array(atoms.count),
    (template, atom) => topology.molecules[template].atoms[atom].type,
  );
  const polar = [...types.keys()].filter((atom) => atomTypes[types[atom]].dipole || atomTypes[types[atom]].quadrupole);
  const inBody = atomTypes.map(bodyMoments);
  const turned = (atom: number): Multipole => {
    const toLab = (vector: Vec3): Vec3 => rotate(quaternionAt(atoms.quaternion, atom), vector);
    const { dipole, quadrupole } = inBody[types[atom]];
    const axes = UNIT_VECTORS.map(toLab);
    const rows = quadrupole.map(toLab);
    const row = (m: number): Vec3 => rows.reduce((total, each, k) => add(total, scale(each, axes[k][m])), ZERO);
    return { atom, dipole: toLab(dipole), quadrupole: [row(0), row(1), row(2)] };
  };
  return { charges, fluctuating, multipoles: () => polar.map(turned) };
}

/** Over all ranks. */
export function netChargeOf({ world }: ForceContext, charges: Float64Array): number {
  const total = Float64Array.of(sum(charges));
  world.sum(total);
  return total[0];
}

/** Adds a term's electric potential to ∂U/∂q of the charges that fluctuate. */
export function addPotential({ fluctuating }: LabMoments, potentialAt: (atom: number) => number): void {
  if (!fluctuating) return;
  for (const atom of fluctuating.atoms) fluctuating.gradient[atom] += potentialAt(atom);
}

export function addVector(flat: Float64Array, index: number, vector: Vec3): void {
  for (let k = 0; k < 3; k++) flat[3 * index + k] += vector[k];
}

/** virial += factor × a ⊗ b */
export function addOuter(virial: Float64Array, factor: number, a: Vec3, b: Vec3): void {
  for (let k = 0; k < 9; k++) virial[k] += factor * a[Math.floor(k / 3)] * b[k % 3];
}

/** An energy that goes as 1/V adds itself to each diagonal element of the virial. */
export function addVolumeTerm(virial: Float64Array, energy: number): void {
  for (const k of [0, 4, 8]) virial[k] += energy;
}

/** The uniform background of a charged box has the same `potential` everywhere. */
export function tallyBackground(charges: Float64Array, potential: number, tally: Tally): void {
  if (potential === 0) return;
  for (const [atom, charge] of charges.entries()) {
    tally.addVolumeTerm(atom, (charge * potential) / 2);
    tally.addProbe(atom, potential, ZERO);
  }
}
