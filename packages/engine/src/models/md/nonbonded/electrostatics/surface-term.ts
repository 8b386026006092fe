// The energy of the box's dipole M in a vacuum. Positions are not wrapped, so that M does not jump as a charge crosses a face.
import {
  add,
  type Box,
  boxVolume,
  boxWidths,
  COULOMB_KCAL_A,
  cross,
  dot,
  normalize,
  reciprocalVectors,
  scale,
  sum,
  type Vec3,
  vectorAt,
  warn,
  ZERO,
} from "@simpipe/core";
import type { ForceContext, ForceReport, ForceTerm } from "../../force-term.ts";
import { addOuterAt } from "../../tally.ts";
import { addOuter, addPotential, addVector, addVolumeTerm } from "./lab-moments.ts";
import type { LabMoments } from "./method.ts";

/** Charges that fill more than this share of the box's height leave too little vacuum. */
const THICKEST_SLAB = 0.75;

/** 2π M²/3V, for a sphere of boxes. */
export function surfaceTerm({ atoms, world }: ForceContext, moments: LabMoments): ForceTerm {
  const { charges } = moments;

  function compute(box: Box, report?: ForceReport): void {
    const multipoles = moments.multipoles();
    const ofCharges = charges.reduce(
      (total: Vec3, charge, atom) => add(total, scale(vectorAt(atoms.position, atom), charge)),
      ZERO,
    );
    const M = Float64Array.from(multipoles.reduce((total, { dipole }) => add(total, dipole), ofCharges));
    world.sum(M);
    const field = vectorAt(
      M.map((component) => (-4 * Math.PI * COULOMB_KCAL_A * (1 / 3) * component) / boxVolume(box)),
      0,
    );
    for (const [atom, charge] of charges.entries()) addVector(atoms.force, atom, scale(field, charge));
    for (const { atom, dipole } of multipoles) addVector(atoms.torque, atom, cross(dipole, field));
    addPotential(moments, (atom) => -dot(field, vectorAt(atoms.position, atom)));
    if (!report) return;
    addOuter(report.virial, 1, ofCharges, field);
    const energy = world.rank === 0 ? -dot(field, vectorAt(M, 0)) / 2 : 0;
    report.energies.electrostaticPotential += energy;
    addVolumeTerm(report.virial, energy);
    const { tally } = report;
    if (!tally) return;
    for (const [atom, charge] of charges.entries()) {
      const position = vectorAt(atoms.position, atom);
      tally.addVolumeTerm(atom, (-charge * dot(field, position)) / 2);
      addOuterAt(tally.virial, atom, charge, position, field);
      tally.addProbe(atom, -dot(field, position), field);
    }
    for (const { atom, dipole } of multipoles) tally.addVolumeTerm(atom, -dot(field, dipole) / 2);
  }
  return { compute };
}

/** A neutral molecule has the same dipole in any image, but an ion in the wrong one adds q L to M. */
function warnOfScatteredIons(
  { molecules, world }: ForceContext,
  charges: Float64Array,
  heights: Float64Array,
  L: number,
): void {
  const reach = Float64Array.of(-Infinity, -Infinity);
  for (let m = 0; m < molecules.count; m++) {
    const first = molecules.firstAtom[m];
    if (Math.abs(sum(charges.subarray(first, molecules.firstAtom[m + 1]))) < 1e-4) continue;
    reach[0] = Math.max(reach[0], heights[first]);
    reach[1] = Math.max(reach[1], -heights[first]);
  }
  world.max(reach);
  const thickness = reach[0] + reach[1];
  if (thickness <= THICKEST_SLAB * L) return;
  warn(
    `the ions span ${thickness.toFixed(1)} Å of the box's ${L.toFixed(1)} Å, and the slab correction needs a slab in one piece, with vacuum. ` +
      "If a face of the box cuts it, mend that with: simpipe transform --center all --wrap molecules",
  );
}

/**
 * (2π/V)(M² − Q Σ q z² − Q² L²/12), for a slab across `axis` with the heights z, the dipole M along them and the net
 * charge Q, in a box of the height L (Yeh and Berkowitz 1999; Ballenegger, Arnold and Cerdà 2009). No origin enters.
 */
export function slabTerm(context: ForceContext, moments: LabMoments, axis: number): ForceTerm {
  const { atoms, world } = context;
  const { charges } = moments;
  const heights = new Float64Array(atoms.count);
  let isChecked = false;

  function compute(box: Box, report?: ForceReport): void {
    const normal = normalize(reciprocalVectors(box)[axis]);
    const L = boxWidths(box)[axis];
    const multipoles = moments.multipoles();
    const sums = new Float64Array(3);
    for (let atom = 0; atom < atoms.count; atom++) {
      const z = dot(normal, vectorAt(atoms.position, atom));
      heights[atom] = z;
      sums[0] += charges[atom];
      sums[1] += charges[atom] * z;
      sums[2] += charges[atom] * z * z;
    }
    for (const { atom, dipole } of multipoles) {
      sums[1] += dot(normal, dipole);
      sums[2] += 2 * dot(normal, dipole) * heights[atom];
    }
    world.sum(sums);
    if (!isChecked) warnOfScatteredIons(context, charges, heights, L);
    isChecked = true;

    const [Q, M, secondMoment] = sums;
    const factor = (2 * Math.PI * COULOMB_KCAL_A) / boxVolume(box);
    const fieldAt = (atom: number): Vec3 => scale(normal, -2 * factor * (M - Q * heights[atom]));
    const potentialAt = (atom: number): number =>
      factor * (2 * M * heights[atom] - secondMoment - Q * heights[atom] ** 2 - (Q * L * L) / 6);
    for (let atom = 0; atom < atoms.count; atom++) addVector(atoms.force, atom, scale(fieldAt(atom), charges[atom]));
    for (const { atom, dipole } of multipoles) {
      addVector(atoms.force, atom, scale(normal, 2 * factor * Q * dot(normal, dipole)));
      addVector(atoms.torque, atom, cross(dipole, fieldAt(atom)));
    }
    addPotential(moments, potentialAt);
    if (!report) return;

    // The energy goes as z²/V. A strain that tilts the slab also turns its normal against the dipoles.
    const energy = world.rank === 0 ? factor * (M * M - Q * secondMoment - (Q * L) ** 2 / 12) : 0;
    report.energies.electrostaticPotential += energy;
    addVolumeTerm(report.virial, energy);
    addOuter(report.virial, -2 * energy, normal, normal);
    for (const { atom, dipole } of multipoles) addOuter(report.virial, -1, dipole, fieldAt(atom));
    const { tally } = report;
    if (!tally) return;
    const addShare = (atom: number, share: number): void => {
      tally.addVolumeTerm(atom, share);
      for (const tensors of [tally.virial, tally.flux]) addOuterAt(tensors, atom, -2 * share, normal, normal);
    };
    for (let atom = 0; atom < atoms.count; atom++) {
      addShare(atom, (charges[atom] * potentialAt(atom)) / 2);
      tally.addProbe(atom, potentialAt(atom), fieldAt(atom));
    }
    for (const { atom, dipole } of multipoles) {
      addShare(atom, -dot(dipole, fieldAt(atom)) / 2);
      addOuterAt(tally.virial, atom, -1, dipole, fieldAt(atom));
    }
  }
  return { compute };
}
