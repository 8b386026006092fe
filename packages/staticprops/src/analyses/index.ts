import type { Analysis } from "@simpipe/analysis";
import {
  axialOrder,
  dipoleAngles,
  dipoleOrientation,
  radialAngleProfile,
  radialAngles,
  radialOrder,
  rippleOrder,
} from "./alignment.ts";
import { rOmega, rTheta, rThetaOmega, thetaOmega } from "./angular.ts";
import { beadProfile } from "./bead-profile.ts";
import { bondOrder } from "./bond-order.ts";
import { moleculeCounts, objectCounts, slabCounts } from "./counts.ts";
import { gofrz, gofz, planarGofr } from "./cylindrical.ts";
import { pipeDensity, relativeDensity, smearedCharge } from "./densities.ts";
import { density } from "./density.ts";
import { densityField, tetrahedralityVolume, velocityField } from "./fields.ts";
import { currentDensity, shellFlow, slabFlow, velocityMap, zonalFlow } from "./flow.ts";
import { rmsf, surfaceDiffusion } from "./fluctuations.ts";
import { gofr } from "./gofr.ts";
import { gxyz } from "./gxyz.ts";
import { COORDINATION_HISTOGRAMS, histogram } from "./histogram.ts";
import { HYDROGEN_BOND_PROFILES, hydrogenBondCounts, orderOfBondedPairs } from "./hydrogen-bond-profiles.ts";
import { hydrogenBonds } from "./hydrogen-bonds.ts";
import { linkOrientation, linkStretch } from "./links.ts";
import {
  bondAngles,
  bondOrderHistograms,
  cubicShares,
  icosahedralShares,
  tetrahedralityAround,
  tetrahedralityByAngle,
  tetrahedralityDensity,
} from "./local-order.ts";
import { kirkwood, kirkwoodOfQuadrupoles, multipoleSums } from "./multipoles.ts";
import { p2 } from "./p2.ts";
import { kirkwoodBuff, translationalOrder } from "./pair-integrals.ts";
import { hullVolume, rodLength } from "./particle-shape.ts";
import { DENSITY_PROFILES, profile } from "./profile.ts";
import { scd } from "./scd.ts";
import { slabDensity } from "./slab-density.ts";
import { structureFactor } from "./structure-factor.ts";
import { surfaceWaves } from "./surface-waves.ts";
import { tetrahedralityHistogram, tetrahedralityProfile } from "./tetrahedrality.ts";
import { chargeHistogram, electronDensityHistogram, momentumHistogram } from "./value-histograms.ts";

/** In the order of --help. */
export const BUILT_IN_ANALYSES: readonly Analysis[] = [
  gofr,
  rTheta,
  rOmega,
  thetaOmega,
  rThetaOmega,
  gxyz,
  gofz,
  gofrz,
  planarGofr,
  kirkwoodBuff,
  p2,
  scd,
  density,
  slabDensity,
  structureFactor,
  bondOrder,
  bondOrderHistograms,
  icosahedralShares,
  cubicShares,
  bondAngles,
  translationalOrder,
  axialOrder,
  radialOrder,
  radialAngles,
  radialAngleProfile,
  dipoleOrientation,
  dipoleAngles,
  rippleOrder,
  kirkwood,
  kirkwoodOfQuadrupoles,
  multipoleSums,
  hydrogenBonds,
  hydrogenBondCounts,
  ...HYDROGEN_BOND_PROFILES,
  orderOfBondedPairs,
  profile,
  ...DENSITY_PROFILES,
  pipeDensity,
  relativeDensity,
  smearedCharge,
  histogram,
  ...COORDINATION_HISTOGRAMS,
  momentumHistogram,
  chargeHistogram,
  electronDensityHistogram,
  tetrahedralityDensity,
  tetrahedralityProfile,
  tetrahedralityHistogram,
  tetrahedralityAround,
  tetrahedralityByAngle,
  objectCounts,
  moleculeCounts,
  slabCounts,
  slabFlow,
  shellFlow,
  zonalFlow,
  velocityMap,
  currentDensity,
  surfaceDiffusion,
  densityField,
  velocityField,
  tetrahedralityVolume,
  surfaceWaves,
  rmsf,
  hullVolume,
  rodLength,
  beadProfile,
  linkStretch,
  linkOrientation,
];
