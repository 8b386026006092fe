import type { Analysis } from "@simpipe/analysis";
import { rOmega, rTheta, thetaOmega } from "./angular.ts";
import { beadProfile } from "./bead-profile.ts";
import { bondOrder } from "./bond-order.ts";
import { objectCounts, slabCounts } from "./counts.ts";
import { density } from "./density.ts";
import { gofr } from "./gofr.ts";
import { gxyz } from "./gxyz.ts";
import { COORDINATION_HISTOGRAMS, histogram } from "./histogram.ts";
import { hydrogenBonds } from "./hydrogen-bonds.ts";
import { linkOrientation, linkStretch } from "./links.ts";
import { p2 } from "./p2.ts";
import { DENSITY_PROFILES, profile } from "./profile.ts";
import { scd } from "./scd.ts";
import { slabDensity } from "./slab-density.ts";
import { structureFactor } from "./structure-factor.ts";
import { tetrahedralityHistogram, tetrahedralityProfile } from "./tetrahedrality.ts";

/** In the order of --help. */
export const BUILT_IN_ANALYSES: readonly Analysis[] = [
  gofr,
  rTheta,
  rOmega,
  thetaOmega,
  gxyz,
  p2,
  scd,
  density,
  slabDensity,
  structureFactor,
  bondOrder,
  hydrogenBonds,
  profile,
  ...DENSITY_PROFILES,
  histogram,
  ...COORDINATION_HISTOGRAMS,
  tetrahedralityProfile,
  tetrahedralityHistogram,
  objectCounts,
  slabCounts,
  beadProfile,
  linkStretch,
  linkOrientation,
];
