import type { Communicator } from "@simpipe/compute";
import type { Row, Vec3 } from "@simpipe/core";
import { gatherByRank } from "./system/columns.ts";

/** Every rank's rows, on rank 0. `own` holds this rank's, one after another. */
export function gatherRows(world: Communicator, columns: readonly string[], own: readonly number[]): Row[] {
  const values = gatherByRank(world, Float64Array.from(own)).flatMap((part) => [...part]);
  return Array.from({ length: values.length / columns.length }, (_, row) =>
    Object.fromEntries(columns.map((name, k) => [name, values[row * columns.length + k]])),
  );
}

/** A vector as three values of a row, such as velocityX, velocityY and velocityZ. */
export function componentsOf(name: string, [x, y, z]: Vec3): Row {
  return { [`${name}X`]: x, [`${name}Y`]: y, [`${name}Z`]: z };
}
