import { UsageError } from "@simpipe/core";
import type { Communicator } from "./communicator.ts";

/** Ranks that differ would make one wrong result of two jobs. `describe` is called only where there are several. */
export async function requireAgreement(
  world: Communicator,
  what: string,
  describe: () => string | Promise<string>,
): Promise<void> {
  if (world.size === 1) return;
  const own = Buffer.from(await describe());
  const differing = Float64Array.of(own.equals(world.broadcast(own)) ? 0 : world.rank);
  world.max(differing);
  if (differing[0] === 0) return;
  throw new UsageError(
    `the MPI ranks 0 and ${differing[0]} were given different ${what}`,
    "Give every rank the same. For tasks that are meant to be independent, set SIMPIPE_MPI=off.",
  );
}
