import { findNamed, InputError, quote, suggest } from "@simpipe/core";
import { type MdSettings, unsupported } from "../keywords/index.ts";
import { REFUSED_ENSEMBLES } from "../keywords/passive.ts";
import { FREEDOMS } from "./barostat.ts";
import type { IntegratorEntry } from "./integrator.ts";
import { langevin } from "./langevin.ts";
import { barostatAlone, noseHoover } from "./nose-hoover.ts";
import { verletStep } from "./verlet.ts";

export const INTEGRATORS: readonly IntegratorEntry[] = [
  {
    names: ["NVE"],
    summary: "Constant energy",
    create: (mechanics) => ({ step: (withTotals) => verletStep(mechanics, withTotals) }),
  },
  { names: ["NVT"], summary: "Nosé-Hoover thermostat", create: noseHoover() },
  { names: ["NPTi"], summary: "…and a box that changes its size", create: noseHoover({ freedom: FREEDOMS.size }) },
  { names: ["NPTf"], summary: "…its size and shape", create: noseHoover({ freedom: FREEDOMS.shape }) },
  { names: ["NPTxyz"], summary: "…its extent along x, y and z", create: noseHoover({ freedom: FREEDOMS.edges }) },
  {
    names: ["NPTsz"],
    summary: "…its height along privilegedAxis, and both sides alike",
    create: noseHoover({ freedom: FREEDOMS.areaAndHeight }),
  },
  { names: ["NPAT"], summary: "…its height alone", create: noseHoover({ freedom: FREEDOMS.height }) },
  {
    names: ["NPrT", "NPgT"],
    summary: "…its height under targetPressure, and its sides under surfaceTension too",
    create: noseHoover({ freedom: FREEDOMS.edges, withTension: true }),
  },
  {
    names: ["NgammaT", "NgT"],
    summary: "…those sides alone",
    create: noseHoover({ freedom: FREEDOMS.sides, withTension: true }),
  },
  { names: ["NPA"], summary: "As NPAT, without the thermostat", create: barostatAlone({ freedom: FREEDOMS.height }) },
  {
    names: ["LangevinDynamics", "LD"],
    summary: "Friction and noise from a solvent of the given viscosity",
    stochastic: true,
    create: langevin,
  },
];

export function hasSolvent({ values }: MdSettings): boolean {
  return findNamed(INTEGRATORS, values.ensemble ?? "")?.stochastic === true;
}

export function integratorOf({ values: { ensemble }, places, place }: MdSettings): IntegratorEntry {
  if (ensemble === undefined) throw new InputError(place, "no ensemble is named", "Add a line such as ensemble = NVE;");
  const entry = findNamed(INTEGRATORS, ensemble);
  if (entry) return entry;
  const refused = findNamed(REFUSED_ENSEMBLES, ensemble);
  if (refused) throw unsupported(places.ensemble ?? place, `ensemble = ${ensemble}`, refused.feature);
  const known = INTEGRATORS.flatMap(({ names }) => names);
  throw new InputError(places.ensemble ?? place, `there is no ensemble ${quote(ensemble)}`, suggest(ensemble, known));
}
