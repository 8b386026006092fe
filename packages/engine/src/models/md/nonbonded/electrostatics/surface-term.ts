import { add, type Box, boxVolume, COULOMB_KCAL_A, cross, dot, scale, type Vec3, vectorAt, ZERO } from "@simpipe/core";
import type { ForceContext, ForceReport, ForceTerm } from "../../force-term.ts";
import { addOuter, addVector, addVolumeTerm } from "./lab-moments.ts";
import type { LabMoments } from "./method.ts";

/**
 * The energy of the box's dipole M in a vacuum: 2π M²/3V for a sphere of boxes, and 2π M_z²/V for a slab across
 * `slabAxis` (Yeh and Berkowitz 1999). Positions are not wrapped, so that M does not jump as a charge crosses a face.
 */
export function surfaceTerm({ atoms, world }: ForceContext, moments: LabMoments, slabAxis?: number): ForceTerm {
  const { charges } = moments;
  const shape = (axis: number): number => (slabAxis === undefined ? 1 / 3 : Number(axis === slabAxis));

  function compute(box: Box, report?: ForceReport): void {
    const multipoles = moments.multipoles();
    const ofCharges = charges.reduce(
      (total: Vec3, charge, atom) => add(total, scale(vectorAt(atoms.position, atom), charge)),
      ZERO,
    );
    const M = Float64Array.from(multipoles.reduce((total, { dipole }) => add(total, dipole), ofCharges));
    world.sum(M);
    const field = vectorAt(
      M.map((component, axis) => (-4 * Math.PI * COULOMB_KCAL_A * shape(axis) * component) / boxVolume(box)),
      0,
    );
    for (const [atom, charge] of charges.entries()) addVector(atoms.force, atom, scale(field, charge));
    for (const { atom, dipole } of multipoles) addVector(atoms.torque, atom, cross(dipole, field));
    if (!report) return;
    addOuter(report.virial, 1, ofCharges, field);
    const energy = world.rank === 0 ? -dot(field, vectorAt(M, 0)) / 2 : 0;
    report.energies.electrostaticPotential += energy;
    addVolumeTerm(report.virial, energy);
  }
  return { compute };
}
