import type { Frame, Header, Trajectory } from "@simpipe/core";

/** What becomes of one trajectory: its new header, and a function that is called with each frame in turn. */
export interface Step {
  readonly header: Header;
  apply(frame: Frame): Frame;
}

/** A change to a trajectory that works a frame at a time. It leaves the frames that it is given as they are. */
export type Transform = (header: Header) => Step;

export function transformed({ name, header, frames }: Trajectory, transform: Transform): Trajectory {
  const step = transform(header);
  async function* changed(): AsyncGenerator<Frame> {
    for await (const frame of frames) yield step.apply(frame);
  }
  return { name, header: step.header, frames: changed() };
}

export function withColumns(frame: Frame, columns: Frame["columns"]): Frame {
  return { ...frame, columns: { ...frame.columns, ...columns } };
}
