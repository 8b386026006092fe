// A file's state with another total energy, as for a run in NVE.
import { SOLO } from "@simpipe/compute";
import { type Frame, UsageError, warn } from "@simpipe/core";
import { findKeyword, type Keyword } from "@simpipe/io";
import { type Conditions, warmed } from "../../build/velocities.ts";
import type { SystemDescription } from "../../description.ts";
import { model } from "../../index.ts";

/** In K. Any would do, since the draw is scaled. */
const DRAWING_TEMPERATURE = 300;

/** The first frame of its run, which has lost its drift and meets its constraints. */
async function startOf(file: string, overrides: readonly Keyword[]): Promise<Frame> {
  const options = { overrides, precision: "double", cores: 1, plugins: [], steps: 0, world: SOLO } as const;
  const simulation = await model.start(file, options);
  try {
    return simulation.frame();
  } finally {
    await simulation.close();
  }
}

export function warnOfBath(keywords: readonly Keyword[]): void {
  const ensemble = findKeyword(keywords, "ensemble")?.text ?? "NVE";
  if (!/^NVE$/i.test(ensemble))
    warn(`the ensemble is ${ensemble}, which will not keep that energy. Add --set ensemble=NVE.`);
}

/** One factor scales all its momenta. A state at rest gets Maxwell's. `energy` is in kcal/mol. */
export async function atTotalEnergy(
  { file, overrides, energy }: { file: string; overrides: readonly Keyword[]; energy: number },
  description: SystemDescription,
  conditions: Omit<Conditions, "temperature">,
): Promise<Frame> {
  const { box, stats, columns } = await startOf(file, overrides);
  const frame = { step: 0, time: 0, box, stats: {}, columns };
  const kineticEnergy = energy - stats.potentialEnergy;
  if (kineticEnergy < 0) {
    const problem = `--energy is below the potential energy of ${file}, ${stats.potentialEnergy.toPrecision(8)} kcal/mol`;
    throw new UsageError(problem, "Give more than that, or lower it first with: simpipe minimize");
  }
  if (!stats.kineticEnergy) {
    return warmed(frame, description, { ...conditions, temperature: DRAWING_TEMPERATURE, kineticEnergy });
  }
  const factor = Math.sqrt(kineticEnergy / stats.kineticEnergy);
  const momenta = ["velocity", "angularMomentum"]
    .filter((name) => name in columns)
    .map((name) => [name, columns[name].map((value) => factor * value)]);
  return { ...frame, columns: { ...columns, ...Object.fromEntries(momenta) } };
}
