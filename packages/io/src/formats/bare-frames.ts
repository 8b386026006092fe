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
    // cpptraj calls every frame of a TRR file step 0. A frame then counts as a step.
    let isUnnumbered = true;
    let index = 0;
    for await (const frame of frames) {
      isUnnumbered &&= frame.step === 0 && (index === 0 || frame.time !== first.time);
      const step = isUnnumbered ? index++ : frame.step;
      const time = timestep === undefined ? frame.time : step * timestep;
      yield { ...frame, step, time, columns: joinedColumns(frame.columns, columns) };
    }
  }
  const allUnits = { length: "Å", ...units, ...(timestep !== undefined && { time: "fs" }) };
  const header = { model: "md", units: allUnits, topology, settings: {}, wrapped: first.box !== null };
  return { name, header, frames: named() };
}
