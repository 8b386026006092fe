import type { System } from "./system.ts";

/**
 * Gives every rank the values of all ranks' objects, in the order of a frame's columns. With a single rank those are
 * `own` themselves. The next call overwrites the result.
 */
export function sharing({ world, objects, census }: System, own: Float64Array, width: number): () => Float64Array {
  if (world.size === 1) return () => own;
  const whole = new Float64Array(width * census.objects);
  return () => {
    whole.fill(0);
    for (let i = 0; i < objects.count; i++) {
      for (let k = 0; k < width; k++) whole[width * objects.globalIndex[i] + k] = own[width * i + k];
    }
    world.sum(whole);
    return whole;
  };
}

/** Takes back this rank's rows of the vectors that `sharing` gave. */
export function keepOwnVectors({ objects }: System, whole: Float64Array, own: Float64Array): void {
  if (whole === own) return;
  for (let i = 0; i < objects.count; i++) {
    for (let axis = 0; axis < 3; axis++) own[3 * i + axis] = whole[3 * objects.globalIndex[i] + axis];
  }
}
