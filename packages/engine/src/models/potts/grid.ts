import { dot, subtract, type Vec3 } from "@simpipe/core";
import { HEXAGONAL_PITCH, hexagonalPosition, hexagonalSides } from "@simpipe/io";
import type { Site } from "./api.ts";

export type Periodic = readonly [boolean, boolean, boolean];

export interface Extent {
  readonly size: Vec3;
  readonly periodic: Periodic;
  readonly hexagonal: boolean;
}

const ROUNDING = 1e-9;
/** The area of a face, where a hexagon or a rhombic dodecahedron has the volume 1. */
const HEXAGONAL_FACE = {
  flat: Math.sqrt(2 / (3 * Math.sqrt(3))),
  solid: (2 / 3) * Math.SQRT2 * (9 / (16 * Math.sqrt(3))) ** (2 / 3),
};

/** The nearest `order` shells of sites, or all within `distance`. */
export type Range = { readonly order: number } | { readonly distance: number };

/** The axes that have more than one site. */
export function axesOf(size: Vec3): number[] {
  return [0, 1, 2].filter((axis) => size[axis] > 1);
}

function positionOf({ hexagonal }: Extent, [x, y, z]: Vec3): Vec3 {
  return hexagonal ? hexagonalPosition(x, y, z) : [x, y, z];
}

/** The displacements from a site to its neighbours, nearest first. An axis of one site has none. */
export function neighbourhood(extent: Extent, range: Range): Vec3[] {
  // Along a line the nth shell is n sites away. In more dimensions its squared distance is below 3n.
  const { size, hexagonal } = extent;
  const isLine = axesOf(size).length === 1;
  const far = "order" in range ? (isLine ? range.order : Math.sqrt(3 * range.order)) : range.distance;
  const radius = Math.floor(hexagonal ? 1.5 * far + 1 : far);
  const [xs, ys, zs] = size.map((length) =>
    length > 1 ? Array.from({ length: 2 * radius + 1 }, (_, i) => i - radius) : [0],
  );
  const origin = positionOf(extent, [0, 0, 0]);
  const cube = zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => subtract(positionOf(extent, [x, y, z]), origin))));
  // On both lattices a squared distance is a whole number.
  const squared = (step: Vec3): number => Math.round(dot(step, step));
  const steps = cube.sort((a, b) => squared(a) - squared(b)).slice(1);
  const shells = [...new Set(steps.map(squared))];
  const limit = "order" in range ? shells[range.order - 1] : range.distance ** 2 + ROUNDING;
  return steps.filter((step) => squared(step) <= limit);
}

/** How many sites along an axis the farthest of these steps goes. */
export function reachOf({ hexagonal }: Extent, steps: readonly Vec3[]): number {
  const sitesOf = ([x, y, z]: Vec3): number[] =>
    hexagonal ? [x + 0.5, y / HEXAGONAL_PITCH[1] + 2 / 3, z / HEXAGONAL_PITCH[2]] : [x, y, z];
  return Math.floor(steps.reduce((reach, step) => Math.max(reach, ...sitesOf(step)), 1) + ROUNDING);
}

/**
 * Where sites lie in an array that has a margin round the lattice, so that a neighbour is always a fixed offset away.
 * A site's index is linear in its position. On the hexagonal lattice, rows thus start an odd number of halves apart on average.
 */
export class Grid implements Extent {
  readonly size: Vec3;
  readonly periodic: Periodic;
  readonly hexagonal: boolean;
  readonly wraps: boolean;
  /** Those with more than one site. */
  readonly axes: readonly number[];
  readonly margin: Vec3;
  /** From a site to the next along each axis, on the square lattice. */
  readonly stride: Vec3;
  /** From a site to its next image along each periodic axis. */
  readonly jumps: Vec3;
  /** The lengths of the box. */
  readonly sides: Vec3;
  /** Every position is a whole number of these along each axis. */
  readonly units: Vec3;
  readonly faceArea: number;
  /** Of the array, with its margins. */
  readonly length: number;
  readonly sites: number;
  /** The first site of each row along x, with y running faster than z. */
  readonly rowStarts: Int32Array;
  /** On the hexagonal lattice: the row of each index, and the index of x = 0 in each row. Rows of the margins count. */
  readonly rows?: { readonly ofIndex: Int32Array; readonly origins: Int32Array };
  /** The steps to the sites that share a face. */
  readonly faces: readonly Vec3[];
  readonly faceOffsets: Int32Array;
  /** The change of the index with the position. */
  private readonly gradient: Vec3;

  constructor({ size, periodic, hexagonal }: Extent, reach: number) {
    const [nx, ny, nz] = size;
    const [mx, my, mz] = size.map((length) => (length > 1 ? reach : 0));
    const [, rowPitch, layerPitch] = HEXAGONAL_PITCH;
    const width = nx + 2 * mx + (hexagonal ? 1 : 0);
    const layer = width * (ny + 2 * my + (hexagonal ? 2 : 0));
    this.size = size;
    this.periodic = periodic;
    this.hexagonal = hexagonal;
    this.wraps = periodic.includes(true);
    this.axes = axesOf(size);
    this.margin = [mx, my, mz];
    this.stride = [1, width, layer];
    this.gradient = hexagonal
      ? [1, (width - 0.5) / rowPitch, (layer + 0.5 - (width - 0.5) / 3) / layerPitch]
      : this.stride;
    this.sides = hexagonal ? hexagonalSides(size) : size;
    this.units = hexagonal ? [0.5, rowPitch / 3, layerPitch] : [1, 1, 1];
    this.faceArea = hexagonal ? HEXAGONAL_FACE[nz > 1 ? "solid" : "flat"] : 1;
    this.length = layer * (nz + 2 * mz) + (hexagonal ? 2 * width : 0);
    this.sites = nx * ny * nz;
    this.rowStarts = new Int32Array(ny * nz).map((_, row) => this.index(0, row % ny, Math.floor(row / ny)));
    const [first] = this.rowStarts;
    this.jumps = [nx, this.index(0, ny, 0) - first, this.index(0, 0, nz) - first];
    this.faces = neighbourhood(this, { order: 1 });
    this.faceOffsets = this.offsets(this.faces);
    if (hexagonal) this.rows = this.listRows();
  }

  private listRows(): Grid["rows"] {
    const [mx, my, mz] = this.margin;
    const height = this.size[1] + 2 * my;
    const origins = new Int32Array(height * (this.size[2] + 2 * mz)).map((_, row) =>
      this.index(0, (row % height) - my, Math.floor(row / height) - mz),
    );
    const ofIndex = new Int32Array(this.length);
    for (const [row, origin] of origins.entries()) ofIndex.fill(row, origin - mx, origin + this.size[0] + mx);
    return { ofIndex, origins };
  }

  /** Of a point of the lattice or its margin. */
  index(x: number, y: number, z: number): number {
    const { margin, stride } = this;
    const origin = margin[0] + margin[1] * stride[1] + margin[2] * stride[2];
    if (!this.hexagonal) return origin + x + y * stride[1] + z * stride[2];
    // The site (0, 0, 0) lies at x = ½, and a spare row comes first.
    return origin + stride[1] + Math.round(dot(hexagonalPosition(x, y, z), this.gradient) - 0.5);
  }

  offsets(steps: readonly Vec3[]): Int32Array {
    return Int32Array.from(steps, (step) => Math.round(dot(step, this.gradient)));
  }

  coordinate(site: Site, axis: number): number {
    if (this.rows) {
      const row = this.rows.ofIndex[site];
      const height = this.size[1] + 2 * this.margin[1];
      if (axis === 0) return site - this.rows.origins[row];
      return (axis === 1 ? row % height : Math.floor(row / height)) - this.margin[axis];
    }
    const inner = axis < 2 ? site % this.stride[axis + 1] : site;
    return ((inner / this.stride[axis]) | 0) - this.margin[axis];
  }

  coordinates(site: Site): Vec3 {
    return [this.coordinate(site, 0), this.coordinate(site, 1), this.coordinate(site, 2)];
  }

  /** Its centre. On the square lattice that is its coordinates. */
  position(site: Site): Vec3 {
    return positionOf(this, this.coordinates(site));
  }

  /** About the coordinates of the site at a position. */
  coordinatesNear([x, y, z]: Vec3): Vec3 {
    const [, rowPitch, layerPitch] = this.hexagonal ? HEXAGONAL_PITCH : this.units;
    return [Math.round(x), Math.round(y / rowPitch), Math.round(z / layerPitch)];
  }

  /** The shortest displacement from one position to an image of another. */
  between(from: Vec3, to: Vec3): Vec3 {
    const [x, y, z] = subtract(to, from).map((part, axis) =>
      this.periodic[axis] ? part - this.sides[axis] * Math.round(part / this.sides[axis]) : part,
    );
    return [x, y, z];
  }

  forEachSite(visit: (site: Site) => void): void {
    for (const start of this.rowStarts) for (let site = start; site < start + this.size[0]; site++) visit(site);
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
      const jump = this.jumps[axis];
      if (coordinate < 0) site += jump;
      else if (coordinate >= this.size[axis]) site -= jump;
    }
    return site;
  }

  /** The image of a site's position that is nearest `centre`. */
  unwrapped(site: Site, axis: number, centre: number): number {
    const coordinate = this.hexagonal ? this.position(site)[axis] : this.coordinate(site, axis);
    const length = this.sides[axis];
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
