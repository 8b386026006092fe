import { add, type Frame, latticeVectors, scale, type Vec3, ZERO } from "@simpipe/core";

/** The corner that the lattice vectors start from. Without a box, the origin. */
export function boxOrigin({ box, origin }: Pick<Frame, "box" | "origin">): Vec3 {
  return origin ?? (box ? scale(latticeVectors(box).reduce(add), -0.5) : ZERO);
}
