// `--coordinates`: an input's molecules, in the state that another file has.
import { type Box, type Frame, InputError, orthogonalBox, type Topology, UsageError } from "@simpipe/core";
import { type Keyword, loadOpenMdInput, type OpenMdSystem } from "@simpipe/io";
import { fittedColumns } from "../build/fitting.ts";
import { readStructure } from "../build/structure-file.ts";
import { warmed } from "../build/velocities.ts";
import { describeSystem } from "./describe.ts";
import type { OpenMdKeywords } from "./settings.ts";

/** Room around a system without a box, in Å. */
const VACUUM = 15;

export interface Start {
  /** The input, and what --set changes in it. */
  readonly input: string;
  readonly overrides: readonly Keyword[];
  readonly coordinates: string;
}

/** That of the input's own snapshot, for a structure that has none. */
async function inputBox({ input, overrides, coordinates }: Start): Promise<Box> {
  const box = (await loadOpenMdInput(input, overrides)).frame?.box;
  if (box) return box;
  const remedy = `Give it one with: simpipe convert ${coordinates} --box A,B,C -o boxed.pdb`;
  throw new InputError({ file: coordinates }, "it has no box, and the input is periodic", remedy);
}

function boxAround({ position }: Frame["columns"]): Box {
  const side = 2 * Math.ceil(Float64Array.from(position).reduce((most, x) => Math.max(most, Math.abs(x)), 0) + VACUUM);
  return orthogonalBox(side, side, side);
}

/** A structure at rest gets velocities at targetTemp. */
export async function frameFrom(
  start: Start,
  system: OpenMdSystem,
  topology: Topology,
  { values }: OpenMdKeywords,
): Promise<Frame> {
  const { coordinates } = start;
  if (coordinates === "-") throw new UsageError("--coordinates cannot be stdin", "Name a file.");
  const structure = await readStructure(coordinates);
  const periodic = values.usePeriodicBoundaryConditions;
  const box = structure.frame.box ?? (periodic ? await inputBox(start) : null);
  const columns = fittedColumns(topology, { ...structure, frame: { ...structure.frame, box } }, { file: coordinates });
  const frame = { step: 0, time: structure.frame.time, box: box ?? boxAround(columns), stats: {}, columns };
  if (columns.velocity?.some((component) => component !== 0) || !values.targetTemp) return frame;
  const conditions = { temperature: values.targetTemp, seed: values.seed, periodic };
  return warmed(frame, describeSystem(system, topology, "corrected"), conditions);
}
