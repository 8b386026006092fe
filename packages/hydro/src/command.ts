import { inputPaths, tell } from "@simpipe/cli";
import { CM2_PER_S_PER_A2_PER_FS, MOLECULAR_UNITS, mean, UsageError, warn } from "@simpipe/core";
import {
  AS_RESULT,
  claimOutput,
  extensionOf,
  formatHydro,
  type HydroProperties,
  isStream,
  type Purpose,
  SITE_FORMATS,
  type Sites,
  withExtension,
  writeOutput,
} from "@simpipe/io";
import { readBodies } from "./bodies.ts";
import type { Body, Part } from "./body.ts";
import { beadsOf, type HydroOptions, hydroProperties } from "./hydro.ts";
import { findModel, roughShell } from "./models.ts";

const FS_PER_NS = 1e6;
const AS_XYZ: Purpose = { kind: "export", format: "xyz" };

export interface Arguments extends HydroOptions {
  readonly files?: unknown;
  readonly input?: string;
  readonly output?: string;
  readonly beads?: boolean;
  readonly topology?: string;
  readonly box?: string;
  readonly units?: string;
  readonly typeElements?: string;
}

/** Where the tensors and the beads go, if they are wanted. "-" is stdout. As in OpenMD, -o may be a prefix. */
function destinations({ input = "-", output, beads }: Arguments): { tensors?: string; beads?: string } {
  const named = output ?? (input === "-" ? "-" : withExtension(input, ".hydro"));
  if (beads && (isStream(named) || extensionOf(named) === ".xyz")) return { beads: named };
  if (extensionOf(named) === ".xyz") throw new UsageError(`${named} can hold beads, but no tensors`, "Add --beads.");
  const tensors = isStream(named) || [".hydro", ".json"].includes(extensionOf(named)) ? named : `${named}.hydro`;
  return { tensors, beads: beads ? withExtension(tensors, ".beads.xyz") : undefined };
}

function sitesOfBeads(name: string, beads: readonly Part[], step: number): Sites {
  const elements = [...new Set(beads.map(({ element = "X" }) => element))];
  return {
    step,
    time: step,
    box: null,
    position: Float64Array.from(beads.flatMap(({ centre }) => centre)),
    kinds: elements.map((element) => ({ element, name })),
    kind: Int32Array.from(beads, ({ element = "X" }) => elements.indexOf(element)),
    columns: [{ name: "radius", width: 1, values: Float64Array.from(beads, ({ radius }) => radius) }],
  };
}

/** A frame for each body. */
function writeBeads(path: string, bodies: readonly Body[], options: HydroOptions): Promise<void> {
  return writeOutput(path, AS_XYZ, async (sink) => {
    const writer = await SITE_FORMATS[0].writeSites(sink, { units: MOLECULAR_UNITS });
    for (const [k, body] of bodies.entries()) await writer.write(sitesOfBeads(body.name, beadsOf(body, options), k));
  });
}

function summaryOf({ name, viscosity, temperature, diffusionTensor }: HydroProperties): string {
  const diagonal = diffusionTensor.map((row, i) => row[i]);
  const translation = (CM2_PER_S_PER_A2_PER_FS * mean(diagonal.slice(0, 3))).toExponential(3);
  const rotation = (FS_PER_NS * mean(diagonal.slice(3))).toPrecision(4);
  return `${name}: D = ${translation} cm²/s, rotational D = ${rotation} /ns (${viscosity} P, ${temperature} K)`;
}

export async function execute(args: Arguments): Promise<void> {
  const [path, ...more] = inputPaths(args);
  if (more.length) throw new UsageError(`hydro reads one file, but ${more[0]} is a second`, "Name the output with -o.");
  const model = args.model === undefined ? undefined : findModel(args.model);
  if (args.beadSize !== undefined && model !== roughShell) warn("--beadSize matters only to --model RoughShell.");
  const to = destinations(args);
  if (to.tensors) await claimOutput(to.tensors, AS_RESULT);
  if (to.beads) await claimOutput(to.beads, AS_XYZ);
  const { topology, box, units, typeElements: elements } = args;
  const file = await readBodies(path, { topology, box, units, elements });
  const options = {
    ...args,
    viscosity: args.viscosity ?? file.viscosity,
    temperature: args.temperature ?? file.temperature,
  };
  if (to.beads) await writeBeads(to.beads, file.bodies, options);
  if (!to.tensors) return;
  const entries = await Promise.all(file.bodies.map((body) => hydroProperties(body, options)));
  await writeOutput(to.tensors, AS_RESULT, (sink) => sink.write(formatHydro(entries)));
  for (const entry of entries) tell(summaryOf(entry));
  for (const each of [to.tensors, to.beads]) if (each && each !== "-" && each !== args.output) tell(`Wrote ${each}`);
}
