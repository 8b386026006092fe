// A TPR file numbers its kinds of interaction by their place in one list, and does not say how long their parameters are.

/** Of GROMACS 2018, and of 2026. */
export const OLDEST_VERSION = 112;
export const NEWEST_VERSION = 138;

export interface InteractionKind {
  readonly name: string;
  readonly reals: number;
  readonly integers: number;
}

/** In the file's order: a name, and how many reals and integers its parameters are. Terms of energy have none. */
const TABLE = `bond 4, gromosBond 4, morse 6, cubicBond 3, connection, harmonic 4, fene 2, tableBond 2 1, tablePair 2 1,
  restraintBond 8, angle 4, gromosAngle 4, restrictedAngle 4, linearAngle 4, bondBond 3, bondAngle 4, ureyBradley 8,
  quarticAngle 6, tableAngle 2 1, dihedral 4 1, ryckaertBellemans 12, restrictedDihedral 4, bendingTorsion 12, fourier 12,
  improper 4, periodicImproper 4 1, tableDihedral 2 1, cmap 0 2, born12 5, born13 5, born14 5, bornPolarisation,
  solvation, pair 4, coulomb14, chargedPair 5, nonbondedPair 4, lennardJones 2, buckingham 3, longLennardJones,
  longBuckingham, dispersion, coulomb, longCoulomb, reactionField, reciprocalCoulomb, reciprocalLennardJones, dpd,
  polarisation 1, waterPolarisation 6, thole 3, anharmonicPolarisation 3, positionRestraint 12, flatRestraint 5 1,
  distanceRestraint 4 2, distanceViolation, orientationRestraint 3 3, orientationDeviation, angleRestraint 4 1,
  angleRestraintZ 4 1, dihedralRestraint 6, dihedralViolation, constraint 2, pairConstraint 2, settle 2, site1, site2 1,
  site2fd 1, site3 2, site3fd 2, site3fad 2, site3out 3, site4fd 3, site4fdn 3, siteN 1 1, pull, densityFitting, quantum,
  neuralNetwork, potential, kinetic, total, conserved, temperature, virialTemperature, pressureCorrection, pressure,
  constraintSlope, slope, kineticSlope, coulombSlope, vanDerWaalsSlope, bondedSlope, restraintSlope, temperatureSlope`;

/** The version that brought a kind. */
const SINCE: Readonly<Record<string, number>> = { densityFitting: 117, site2fd: 118, site1: 121, neuralNetwork: 137 };
/** Before this version, a kind had that many reals. */
const EARLIER: Readonly<Record<string, { before: number; reals: number }>> = {
  thole: { before: 127, reals: 4 },
  restrictedAngle: { before: 134, reals: 2 },
  restrictedDihedral: { before: 134, reals: 2 },
  bendingTorsion: { before: 134, reals: 6 },
};

/** The kinds that stand for a chemical bond between their two atoms. */
export const BONDING = ["bond", "gromosBond", "morse", "cubicBond", "connection", "fene", "tableBond", "constraint"];

export function interactionKinds(version: number): InteractionKind[] {
  return TABLE.split(",").flatMap((entry) => {
    const [name, reals = 0, integers = 0] = entry.trim().split(" ");
    if (version < (SINCE[name] ?? 0)) return [];
    const isEarlier = version < (EARLIER[name]?.before ?? 0);
    return { name, reals: isEarlier ? EARLIER[name].reals : Number(reals), integers: Number(integers) };
  });
}
