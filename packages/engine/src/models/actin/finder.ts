import type { Kernel, KernelPool } from "@simpipe/compute";
import { norm, type Vec3, ZERO } from "@simpipe/core";
import type { Bead } from "./bead.ts";
import type { Nodes } from "./nodes.ts";

/**
 * Finds the nodes near one place by looking at all of them, which for so few places is quicker than keeping a grid.
 * A result ascends, may hold a few nodes just out of reach, and lasts until the next call.
 */
export class Finder {
  private readonly pool: KernelPool;
  private readonly findWithin: Kernel;
  private found: Int32Array;

  constructor(pool: KernelPool) {
    this.pool = pool;
    this.findWithin = pool.load<"findWithin">("actin-search").findWithin;
    this.found = pool.heap.i32(0);
  }

  /** Among the first `count` of `points`, which have four values each. */
  near(points: Float32Array, count: number, centre: Vec3, radius: number): Int32Array {
    return this.search(points, 0, count, centre, radius, ZERO, 0);
  }

  /** The active nodes that are attached to the bead, or may be inside it. */
  atSurface(nodes: Nodes, { shape, pose }: Bead): Int32Array {
    // This capsule holds an ellipsoid too.
    const halfLength = shape.halfLength + Math.max(0, shape.stretch - 1) * shape.radius;
    const { point, firstActive, count, attached } = nodes;
    return this.search(point, firstActive, count, pose.position, shape.radius, pose.longAxis, halfLength, attached);
  }

  private search(
    points: Float32Array,
    first: number,
    end: number,
    centre: Vec3,
    radius: number,
    axis: Vec3,
    halfLength: number,
    flags?: Uint8Array,
  ): Int32Array {
    const reach = radius + 1e-6 * (norm(centre) + (radius + halfLength) ** 2 / radius);
    this.found = this.pool.heap.grown(this.found, end);
    const count = this.findWithin.alone(
      points,
      first,
      end,
      ...centre,
      reach,
      this.found,
      ...axis,
      halfLength,
      flags ?? 0,
    );
    return this.found.subarray(0, count);
  }
}
