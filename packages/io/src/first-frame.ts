import type { Frame, Trajectory } from "@simpipe/core";

/** Reads one frame ahead. The trajectory that comes back still has it. */
export async function withFirstFrame(given: Trajectory): Promise<{ first?: Frame; trajectory: Trajectory }> {
  const rest = given.frames[Symbol.asyncIterator]();
  const opening = await rest.next();
  async function* frames(): AsyncGenerator<Frame> {
    try {
      for (let next = opening; !next.done; next = await rest.next()) yield next.value;
    } finally {
      await rest.return?.();
    }
  }
  return { first: opening.done ? undefined : opening.value, trajectory: { ...given, frames: frames() } };
}
