// Keywords that a run cannot do without. Where several are missing, one message names them all.
import { InputError, type Options } from "@simpipe/core";
import type { ModelOptions } from "../../model.ts";
import { type BathKeywords, ensembleOf } from "./ensembles.ts";
import type { MdInput } from "./front-end.ts";
import { ENSEMBLE_CHOICES } from "./modules.ts";
import type { Section, Settings } from "./settings.ts";

function neededByEnsemble(settings: Settings): string[] {
  if (settings.values.ensemble === undefined) return ["ensemble"];
  const { thermostat, barostat, withTension, kicksObjects } = ensembleOf(
    settings as Settings<BathKeywords>,
    ENSEMBLE_CHOICES,
  );
  return [
    ...(thermostat ? ["targetTemp", "tauThermostat"] : []),
    ...(barostat ? ["targetTemp", "targetPressure", "tauBarostat"] : []),
    ...(withTension ? ["surfaceTension"] : []),
    ...(kicksObjects ? ["targetTemp"] : []),
  ];
}

/** A single one is left to the module that needs it, which can say why. */
export function refuseMissingKeywords({ settings, frame }: MdInput, { steps, minimize }: ModelOptions): void {
  if (minimize || settings.blocks.minimizer?.[0]?.values.useMinimizer) return;
  const { table, values } = settings as Section<Options>;
  const needed = [
    ...(frame ? [] : ["density"]),
    ...neededByEnsemble(settings),
    "dt",
    ...(steps === undefined ? ["runTime"] : []),
  ];
  const ramps: Readonly<Record<string, string>> = { targetTemp: "temperatureRamp", targetPressure: "pressureRamp" };
  const isRamped = (key: string): boolean => key in ramps && values[ramps[key]] !== undefined;
  const missing = [...new Set(needed)].filter((key) => !isRamped(key) && values[key] === undefined);
  if (missing.length < 2) return;
  const lines = missing.map((key) => {
    const { describe, unit } = table[key];
    return `    ${`${key} = …;`.padEnd(22)}// ${describe}${unit ? ` (in ${unit})` : ""}`;
  });
  throw new InputError(
    settings.place,
    `the run needs ${missing.slice(0, -1).join(", ")} and ${missing.at(-1)}, which are not set`,
    ["Add these lines, or give each with --set:", ...lines].join("\n"),
  );
}
