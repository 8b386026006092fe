// What a dump says of how its run was held, on which the validity of a fluctuation formula depends.
import { type Frame, findNamed, type Header } from "@simpipe/core";
import { type BathKeywords, type ChosenEnsemble, ensembleOf } from "./ensembles.ts";
import { inputOfDump } from "./index.ts";
import { ENSEMBLE_CHOICES } from "./modules.ts";
import { ELECTROSTATIC_METHODS } from "./nonbonded/electrostatics/index.ts";
import type { Settings } from "./settings.ts";

export interface Conditions {
  readonly ensemble: ChosenEnsemble;
  /** Of the baths, in K and atm. */
  readonly temperature?: number;
  readonly pressure?: number;
  /** The normal of a slab. */
  readonly axis: string;
  readonly isPeriodic: boolean;
  /** The keyword of a ramp that a bath follows. */
  readonly ramp?: string;
  readonly hasField: boolean;
  /** RNEMD drives it. */
  readonly hasFlux: boolean;
  readonly electrostatics: {
    readonly method: string;
    readonly isLatticeSum: boolean;
    /** With useSurfaceTerm. */
    readonly vacuum?: "sphere" | "slab";
  };
}

/** Undefined where the dump does not hold its input. */
export function conditionsOf(header: Header, frame: Frame): Conditions | undefined {
  const settings = inputOfDump(header, frame)?.settings;
  if (settings?.values.ensemble === undefined) return undefined;
  const ensemble = ensembleOf(settings as Settings<BathKeywords>, ENSEMBLE_CHOICES);
  const values: Readonly<Record<string, unknown>> = settings.values;
  const hasBath = ensemble.thermostat || ensemble.kicksObjects;
  const isPressed = ensemble.barostat !== undefined || ensemble.hasHull;
  const ramps = [hasBath && "temperatureRamp", isPressed && "pressureRamp"];
  const name = String(values.electrostaticSummationMethod ?? values.cutoffMethod);
  const method = findNamed(ELECTROSTATIC_METHODS, name);
  const surface = values.useSlabGeometry ? "slab" : "sphere";
  return {
    ensemble,
    temperature: hasBath ? settings.values.targetTemp : undefined,
    pressure: isPressed ? (values.targetPressure as number | undefined) : undefined,
    axis: settings.values.privilegedAxis,
    isPeriodic: settings.values.usePeriodicBoundaryConditions,
    ramp: ramps.find((key) => key && values[key] !== undefined) || undefined,
    hasField:
      (values.uniformField as readonly number[] | undefined)?.some((part) => part !== 0) ||
      Boolean(values.uniformGradientStrength) ||
      settings.blocks.light?.at(-1)?.values.useLight === true,
    hasFlux: settings.blocks.RNEMD?.at(-1)?.values.useRNEMD === true,
    electrostatics: {
      method: method?.names[0] ?? name,
      isLatticeSum: Boolean(method?.latticeSum),
      vacuum: values.useSurfaceTerm ? surface : undefined,
    },
  };
}
