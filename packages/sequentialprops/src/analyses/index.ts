import type { Analysis } from "@simpipe/analysis";
import { com, comVelocity } from "./centre-of-mass.ts";
import { contactAngle } from "./contact-angle.ts";
import { clusters, contacts } from "./contacts.ts";
import { count, deltaCount, fluxOut } from "./counts.ts";
import { equipartition } from "./equipartition.ts";
import { gcn } from "./gcn.ts";
import { meanQuantity } from "./mean.ts";

/** In the order of --help. */
export const SERIES: readonly Analysis[] = [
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
  gcn,
];
