// What the keywords `ensemble`, `thermostat` and `barostat` may say. A module adds its own by declaring them.
import { findNamed, InputError, type Option, option, quote, suggest } from "@simpipe/core";
import { placeOf, type Settings } from "./settings.ts";

/** What of the box a barostat may change. controls/barostat.ts defines each. */
export type BoxFreedom = "size" | "shape" | "edges" | "height" | "sides" | "areaAndHeight";

/** How an ensemble or a bath draws random numbers. Random forces on each object change the total momentum. */
type Noise = "onEachObject" | "onTheWhole";

export interface Ensemble {
  /** In any letter case. The first is used in messages. */
  readonly names: readonly string[];
  readonly summary: string;
  readonly thermostat?: boolean;
  readonly barostat?: BoxFreedom;
  /** Its module moves the box, so that the keyword `barostat` has no say. */
  readonly hasOwnBarostat?: boolean;
  /** A bath presses on the system's hull, and there is no box. */
  readonly hasHull?: boolean;
  readonly withTension?: boolean;
  readonly noise?: Noise;
}

/** A way to hold the temperature or the pressure, in the ensembles that do. */
export interface Bath {
  readonly name: string;
  readonly noise?: Noise;
}

/** What a module may add to the choices. The first thermostat and barostat in the list of modules are the defaults. */
export interface EnsembleChoices {
  readonly ensembles?: readonly Ensemble[];
  readonly thermostats?: readonly Bath[];
  readonly barostats?: readonly Bath[];
}

/** An ensemble, with the methods that the keywords choose for the baths that it has. */
export interface ChosenEnsemble extends Ensemble {
  readonly thermostatMethod?: string;
  readonly barostatMethod?: string;
  /** Random forces act on each object, and so change the total momentum unless the drift is removed. */
  readonly kicksObjects: boolean;
  /** Its steps draw random numbers. */
  readonly isRandom: boolean;
}

/** Those that any thermostat and barostat serve. */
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
  {
    names: ["NPrTsz"],
    summary: "…the same, with both sides alike",
    thermostat: true,
    barostat: "areaAndHeight",
    withTension: true,
  },
  { names: ["NgammaT", "NgT"], summary: "…those sides alone", thermostat: true, barostat: "sides", withTension: true },
  { names: ["NPA"], summary: "As NPAT, without the thermostat", barostat: "height" },
];

export function allChoices(modules: readonly EnsembleChoices[]): Required<EnsembleChoices> {
  return {
    ensembles: [...ENSEMBLES, ...modules.flatMap(({ ensembles = [] }) => ensembles)],
    thermostats: modules.flatMap(({ thermostats = [] }) => thermostats),
    barostats: modules.flatMap(({ barostats = [] }) => barostats),
  };
}

export type BathKeywords = Readonly<Record<"thermostat" | "barostat", Option<string>>>;

export function bathKeywords({ thermostats, barostats }: Required<EnsembleChoices>): BathKeywords {
  const choiceOf = (held: string, baths: readonly Bath[]): Option<string> => {
    const names = baths.map(({ name }) => name);
    return option.choice(`How an ensemble holds its ${held}: ${names.join(", ")}`, names, { default: names[0] });
  };
  return { thermostat: choiceOf("temperature", thermostats), barostat: choiceOf("pressure", barostats) };
}

export function ensembleOf(
  settings: Settings<BathKeywords>,
  { ensembles, thermostats, barostats }: Required<EnsembleChoices>,
): ChosenEnsemble {
  const { values } = settings;
  const { ensemble: name } = values;
  if (name === undefined)
    throw new InputError(settings.place, "no ensemble is named", "Add a line such as ensemble = NVE;");
  const ensemble = findNamed(ensembles, name);
  if (!ensemble) {
    const known = ensembles.flatMap(({ names }) => names);
    throw new InputError(placeOf(settings, "ensemble"), `there is no ensemble ${quote(name)}`, suggest(name, known));
  }
  const thermostat = ensemble.thermostat ? thermostats.find((bath) => bath.name === values.thermostat) : undefined;
  const barostat =
    ensemble.barostat && !ensemble.hasOwnBarostat ? barostats.find((bath) => bath.name === values.barostat) : undefined;
  const noises = [ensemble.noise, thermostat?.noise, barostat?.noise];
  return {
    ...ensemble,
    thermostatMethod: thermostat?.name,
    barostatMethod: barostat?.name,
    kicksObjects: noises.includes("onEachObject"),
    isRandom: noises.some((noise) => noise !== undefined),
  };
}
