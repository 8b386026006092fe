import type { Frame, Trajectory } from "@simpipe/core";
import { systemKey } from "@simpipe/core";
import { sha256 } from "@simpipe/io";

export interface FingerprintedTrajectory extends Trajectory {
  /** Of the topology and the frames read so far. It does not depend on the file's name or compression. */
  fingerprint(): string;
}

/** Lets shards prove that they read the same frames. Read it to its end, also past frames that are another's. */
export function fingerprinted(trajectory: Trajectory): FingerprintedTrajectory {
  const hash = sha256().update(systemKey(trajectory.header.topology));
  async function* frames(): AsyncGenerator<Frame> {
    for await (const frame of trajectory.frames) {
      hash.update(JSON.stringify([frame.step, frame.time, frame.box]));
      for (const [name, column] of Object.entries(frame.columns)) hash.update(name).update(column);
      yield frame;
    }
  }
  return { ...trajectory, frames: frames(), fingerprint: () => hash.copy().digest("hex").slice(0, 32) };
}
