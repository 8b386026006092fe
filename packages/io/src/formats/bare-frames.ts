// What the readers of GROMACS's, AMBER's and VASP's files have in common.
import {
  type Box,
  boxVolume,
  type Frame,
  joinedColumns,
  objectCount,
  type Trajectory,
  type Units,
  ZERO,
} from "@simpipe/core";
import type { ReadContext } from "./format.ts";
import { type Naming, namingOf } from "./naming.ts";

/** These programs' boxes have a corner at the origin. One without volume stands for none. */
export function cornerBox(box: Box | null): Pick<Frame, "box" | "origin"> {
  return box && boxVolume(box) > 0 && boxVolume(box) < Infinity ? { box, origin: ZERO } : { box: null };
}

/** Frames of bare coordinates, with the names that `--topology` gives and the times that `--timestep` does. */
export async function namedTrajectory(
  name: string,
  { first, frames }: { first: Frame; frames: AsyncIterable<Frame> | Iterable<Frame> },
  units: Units,
  options: ReadContext,
  naming?: Naming,
): Promise<Trajectory> {
  const { topology, columns } = naming ?? (await namingOf(options, objectCount(first), name));
  const { timestep } = options;
  async function* named(): AsyncGenerator<Frame> {
    for await (const frame of frames) {
      const time = timestep === undefined ? frame.time : frame.step * timestep;
      yield { ...frame, time, columns: joinedColumns(frame.columns, columns) };
    }
  }
  const allUnits = { length: "Å", ...units, ...(timestep !== undefined && { time: "fs" }) };
  const header = { model: "md", units: allUnits, topology, settings: {}, wrapped: first.box !== null };
  return { name, header, frames: named() };
}
