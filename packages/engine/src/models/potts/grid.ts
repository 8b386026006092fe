import { dot, type Vec3 } from "@simpipe/core";
import type { Site } from "./api.ts";

export type Periodic = readonly [boolean, boolean, boolean];

/** The nearest `order` shells of sites, or all within `distance`. */
export type Range = { readonly order: number } | { readonly distance: number };

/** The axes that have more than one site. */
export function axesOf(size: Vec3): number[] {
  return [0, 1, 2].filter((axis) => size[axis] > 1);
}

/** The steps from a site to its neighbours, nearest first. An axis of one site has none. */
export function neighbourhood(size: Vec3, range: Range): Vec3[] {
  // Along a line the nth shell is n sites away. In more dimensions its squared distance is below 3n.
  const isLine = axesOf(size).length === 1;
  const radius = Math.floor("order" in range ? (isLine ? range.order : Math.sqrt(3 * range.order)) : range.distance);
  const [xs, ys, zs] = size.map((length) =>
    length > 1 ? Array.from({ length: 2 * radius + 1 }, (_, i) => i - radius) : [0],
  );
  const cube = zs.flatMap((z) => ys.flatMap((y) => xs.map((x): Vec3 => [x, y, z])));
  const steps = cube.sort((a, b) => dot(a, a) - dot(b, b)).slice(1);
  const shells = [...new Set(steps.map((step) => dot(step, step)))];
  const limit = "order" in range ? shells[range.order - 1] : range.distance ** 2 + 1e-9;
  return steps.filter((step) => dot(step, step) <= limit);
}

/** How far along an axis the farthest of these steps goes. */
export function reachOf(steps: readonly Vec3[]): number {
  return steps.reduce((reach, step) => Math.max(reach, ...step), 1);
}

/** Where sites lie in an array that has a margin round the lattice, so that a neighbour is always a fixed offset away. */
export class Grid {
  readonly size: Vec3;
  readonly periodic: Periodic;
  readonly wraps: boolean;
  /** Those with more than one site. */
  readonly axes: readonly number[];
  readonly margin: Vec3;
  readonly stride: Vec3;
  /** Of the array, with its margins. */
  readonly length: number;
  readonly sites: number;
  /** The first site of each row along x, with y running faster than z. */
  readonly rowStarts: Int32Array;
  /** The steps to the sites that share a face. */
  readonly faces: readonly Vec3[];
  readonly faceOffsets: Int32Array;

  constructor(size: Vec3, periodic: Periodic, reach: number) {
    const [nx, ny, nz] = size;
    const [mx, my, mz] = size.map((length) => (length > 1 ? reach : 0));
    this.size = size;
    this.periodic = periodic;
    this.wraps = periodic.includes(true);
    this.axes = axesOf(size);
    this.margin = [mx, my, mz];
    this.stride = [1, nx + 2 * mx, (nx + 2 * mx) * (ny + 2 * my)];
    this.length = this.stride[2] * (nz + 2 * mz);
    this.sites = nx * ny * nz;
    this.rowStarts = new Int32Array(ny * nz).map((_, row) => this.index(0, row % ny, Math.floor(row / ny)));
    this.faces = neighbourhood(size, { order: 1 });
    this.faceOffsets = this.offsets(this.faces);
  }

  /** Of a point of the lattice or its margin. */
  index(x: number, y: number, z: number): number {
    return x + this.margin[0] + (y + this.margin[1]) * this.stride[1] + (z + this.margin[2]) * this.stride[2];
  }

  offsets(steps: readonly Vec3[]): Int32Array {
    return Int32Array.from(steps, (step) => dot(step, this.stride));
  }

  coordinate(site: Site, axis: number): number {
    const inner = axis < 2 ? site % this.stride[axis + 1] : site;
    return ((inner / this.stride[axis]) | 0) - this.margin[axis];
  }

  coordinates(site: Site): Vec3 {
    return [this.coordinate(site, 0), this.coordinate(site, 1), this.coordinate(site, 2)];
  }

  /** Wraps whole coordinates across periodic sides. Beyond a wall there is no site. */
  siteAt(point: Vec3): Site | undefined {
    const [x, y, z] = point.map((value, axis) => {
      const length = this.size[axis];
      return this.periodic[axis] ? value - length * Math.floor(value / length) : value;
    });
    const [nx, ny, nz] = this.size;
    return x >= 0 && x < nx && y >= 0 && y < ny && z >= 0 && z < nz ? this.index(x, y, z) : undefined;
  }

  /** The site that an index in a periodic margin is an image of. */
  home(index: number): Site {
    let site = index;
    for (let axis = 0; this.wraps && axis < 3; axis++) {
      if (!this.periodic[axis]) continue;
      const coordinate = this.coordinate(index, axis);
      const jump = this.size[axis] * this.stride[axis];
      if (coordinate < 0) site += jump;
      else if (coordinate >= this.size[axis]) site -= jump;
    }
    return site;
  }

  /** The image of a site's coordinate that is nearest `centre`. */
  unwrapped(site: Site, axis: number, centre: number): number {
    const coordinate = this.coordinate(site, axis);
    const length = this.size[axis];
    return this.periodic[axis] ? coordinate + length * Math.floor((centre - coordinate) / length + 0.5) : coordinate;
  }

  /** The coordinates within `radius` of `middle` along an axis, wrapped and in rising order. */
  span(axis: number, middle: number, radius: number): number[] {
    const length = this.size[axis];
    if (2 * radius >= length) return Array.from({ length }, (_, i) => i);
    const around = Array.from({ length: 2 * radius + 1 }, (_, i) => middle - radius + i);
    if (!this.periodic[axis]) return around.filter((value) => value >= 0 && value < length);
    return around.map((value) => value - length * Math.floor(value / length)).sort((a, b) => a - b);
  }

  /** Sets the points from `low` up to, but without, `high`. */
  fillBox(values: Int32Array, value: number, low: readonly number[], high: readonly number[]): void {
    for (let z = low[2]; z < high[2]; z++) {
      for (let y = low[1]; y < high[1]; y++) values.fill(value, this.index(low[0], y, z), this.index(high[0], y, z));
    }
  }
}
