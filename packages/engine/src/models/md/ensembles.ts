// What the keyword `ensemble` may say. Each name switches some of the controls on.
import { findNamed, InputError, quote, suggest } from "@simpipe/core";
import { placeOf, type Settings } from "./settings.ts";

/** What of the box a barostat may change. controls/barostat.ts defines each. */
export type BoxFreedom = "size" | "shape" | "edges" | "height" | "sides" | "areaAndHeight";

export interface Ensemble {
  /** In any letter case. The first is used in messages. */
  readonly names: readonly string[];
  readonly summary: string;
  readonly thermostat?: boolean;
  readonly barostat?: BoxFreedom;
  readonly withTension?: boolean;
  readonly solvent?: boolean;
}

/** An ensemble, with the methods that the keywords choose for the baths that it has. */
export interface ChosenEnsemble extends Ensemble {
  readonly thermostatMethod?: Settings["values"]["thermostat"];
  readonly barostatMethod?: Settings["values"]["barostat"];
  /** Random forces act on each object, and so change the total momentum unless the drift is removed. */
  readonly kicksObjects: boolean;
  /** Its steps draw random numbers. */
  readonly isRandom: boolean;
}

export const ENSEMBLES: readonly Ensemble[] = [
  { names: ["NVE"], summary: "Constant energy" },
  { names: ["NVT"], summary: "A thermostat", thermostat: true },
  { names: ["NPTi"], summary: "…and a box that changes its size", thermostat: true, barostat: "size" },
  { names: ["NPTf"], summary: "…its size and shape", thermostat: true, barostat: "shape" },
  { names: ["NPTxyz"], summary: "…its extent along x, y and z", thermostat: true, barostat: "edges" },
  {
    names: ["NPTsz"],
    summary: "…its height along privilegedAxis, and both sides alike",
    thermostat: true,
    barostat: "areaAndHeight",
  },
  { names: ["NPAT"], summary: "…its height alone", thermostat: true, barostat: "height" },
  {
    names: ["NPrT", "NPgT"],
    summary: "…its height under targetPressure, and its sides under surfaceTension too",
    thermostat: true,
    barostat: "edges",
    withTension: true,
  },
  { names: ["NgammaT", "NgT"], summary: "…those sides alone", thermostat: true, barostat: "sides", withTension: true },
  { names: ["NPA"], summary: "As NPAT, without the thermostat", barostat: "height" },
  {
    names: ["LangevinDynamics", "LD"],
    summary: "Friction and noise from a solvent of the given viscosity",
    solvent: true,
  },
];

function withMethods(ensemble: Ensemble, { values }: Settings): ChosenEnsemble {
  const thermostatMethod = ensemble.thermostat ? values.thermostat : undefined;
  const barostatMethod = ensemble.barostat ? values.barostat : undefined;
  const kicksObjects = ensemble.solvent === true || thermostatMethod === "langevin";
  const isRandom = kicksObjects || thermostatMethod === "velocity_rescaling" || barostatMethod === "cell_rescaling";
  return { ...ensemble, thermostatMethod, barostatMethod, kicksObjects, isRandom };
}

export function ensembleOf(settings: Settings): ChosenEnsemble {
  const { ensemble: name } = settings.values;
  if (name === undefined)
    throw new InputError(settings.place, "no ensemble is named", "Add a line such as ensemble = NVE;");
  const ensemble = findNamed(ENSEMBLES, name);
  if (ensemble) return withMethods(ensemble, settings);
  const known = ENSEMBLES.flatMap(({ names }) => names);
  throw new InputError(placeOf(settings, "ensemble"), `there is no ensemble ${quote(name)}`, suggest(name, known));
}
