import type { Communicator, Sweep } from "@simpipe/compute";
import { type Box, dot, reciprocalVectors, vectorAt } from "@simpipe/core";

const SAMPLES = 64;

/**
 * Inputs mostly list their atoms layer by layer. If the cells are visited in the same direction and from the same place,
 * a thread computes forces on the atoms that it also moves, and they stay in its cache. That direction is the one in which
 * the phase 2π (fraction of the box − fraction of the list) varies least.
 */
export function sweepOf(position: Float64Array, box: Box, world: Communicator): Sweep {
  const count = position.length / 3;
  const phasors = new Float64Array(6);
  for (const [axis, reciprocal] of reciprocalVectors(box).entries()) {
    for (let sample = 0; sample < SAMPLES && count > 0; sample++) {
      // Multiples of the golden ratio fall in step with no lattice.
      const along = (sample * 0.6180339887) % 1;
      const phase = 2 * Math.PI * (dot(reciprocal, vectorAt(position, Math.floor(along * count))) - along);
      phasors[2 * axis] += Math.cos(phase);
      phasors[2 * axis + 1] += Math.sin(phase);
    }
  }
  world.sum(phasors);
  const strengths = [0, 2, 4].map((at) => Math.hypot(phasors[at], phasors[at + 1]));
  const axis = Math.max(0, strengths.indexOf(Math.max(...strengths)));
  return { axis, start: Math.atan2(phasors[2 * axis + 1], phasors[2 * axis]) / (2 * Math.PI) };
}
