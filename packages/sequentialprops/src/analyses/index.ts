import type { Analysis } from "@simpipe/analysis";
import { bilayer } from "./bilayer.ts";
import { com, comVelocity } from "./centre-of-mass.ts";
import { contactAngle } from "./contact-angle.ts";
import { clusters, contacts } from "./contacts.ts";
import { count, deltaCount, fluxOut } from "./counts.ts";
import { outlineAngle } from "./droplet-outline.ts";
import { equipartition } from "./equipartition.ts";
import { gcn } from "./gcn.ts";
import { angle, dihedral, distance, endToEnd } from "./geometry.ts";
import { gyration } from "./gyration.ts";
import { meanQuantity } from "./mean.ts";
import { orderVolumes } from "./order-volumes.ts";
import { rmsd } from "./rmsd.ts";
import { surfaceArea } from "./surface-area.ts";

/** In the order of --help. */
export const SERIES: readonly Analysis[] = [
  rmsd,
  gyration,
  endToEnd,
  distance,
  angle,
  dihedral,
  surfaceArea,
  bilayer,
  meanQuantity,
  contacts,
  clusters,
  com,
  comVelocity,
  count,
  deltaCount,
  fluxOut,
  equipartition,
  contactAngle,
  outlineAngle,
  gcn,
  orderVolumes,
];
