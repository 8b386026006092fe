// A substep of diffusion on the hexagonal lattice. A ghost beyond a wall has several neighbours there, and so cannot
// stand for the boundary condition. It holds 0 instead, and each site at the wall has its flux put right afterwards.
import type { Site } from "../api.ts";
import type { Grid } from "../grid.ts";
import type { PottsState } from "../rules.ts";
import type { Boundaries, Edge } from "./boundaries.ts";

interface Rim {
  /** Pairs of a ghost across a periodic side and the site that it stands for. */
  readonly images: number[];
  /** Each face with a ghost beyond a wall. At a corner, x comes before y and z. */
  readonly walls: { readonly site: Site; readonly ghost: number; readonly axis: number; readonly side: number }[];
}

/** By grid, and then by which axes are periodic. */
const rims = new WeakMap<Grid, Map<string, Rim>>();

function findRim(grid: Grid, periodic: readonly boolean[]): Rim {
  const rim: Rim = { images: [], walls: [] };
  const isInside = new Uint8Array(grid.length);
  for (const start of grid.rowStarts) isInside.fill(1, start, start + grid.size[0]);
  grid.forEachSite((site) => {
    for (const offset of grid.faceOffsets) {
      const ghost = site + offset;
      if (isInside[ghost]) continue;
      const point = grid.coordinates(ghost);
      const axis = point.findIndex((value, k) => !periodic[k] && (value < 0 || value >= grid.size[k]));
      const [x, y, z] = point.map((value, k) => (value + grid.size[k]) % grid.size[k]);
      if (axis < 0) rim.images.push(ghost, grid.index(x, y, z));
      else rim.walls.push({ site, ghost, axis, side: point[axis] < 0 ? 0 : 1 });
    }
  });
  return rim;
}

function rimOf(grid: Grid, boundaries: Boundaries): Rim {
  const periodic = boundaries.map((boundary) => boundary === "periodic");
  const known = rims.get(grid) ?? new Map<string, Rim>();
  const rim = known.get(periodic.join()) ?? findRim(grid, periodic);
  rims.set(grid, known.set(periodic.join(), rim));
  return rim;
}

function fillRim(values: Float64Array | Uint8Array, { images, walls }: Rim): void {
  for (let i = 0; i < images.length; i += 2) values[images[i]] = values[images[i + 1]];
  for (const { ghost } of walls) values[ghost] = 0;
}

/** `table` is as for the kernel's `diffuseByType`. `siteTypes` is absent where the type makes no difference. */
export function hexagonalStencil(
  { lattice }: PottsState,
  boundaries: Boundaries,
  table: Float64Array,
  siteTypes?: Uint8Array,
): (from: Float64Array, to: Float64Array) => void {
  const { grid, kernel, tables, rules } = lattice;
  const rim = rimOf(grid, boundaries);
  const offsets = tables.i32("faces", grid.faceOffsets).byteOffset;
  const faces = grid.faceOffsets.length;
  const count = rules.types.length;
  return (from, to) => {
    fillRim(from, rim);
    if (siteTypes) {
      fillRim(siteTypes, rim);
      kernel.diffuseAround(
        from.byteOffset,
        to.byteOffset,
        offsets,
        faces,
        siteTypes.byteOffset,
        table.byteOffset,
        count,
      );
    } else kernel.diffuseAroundEvenly(from.byteOffset, to.byteOffset, offsets, faces, table[0], table[count]);
    for (const { site, axis, side } of rim.walls) {
      const { kept, added } = boundaries[axis][side] as Edge;
      const type = siteTypes ? siteTypes[site] : 0;
      const row = type * (count + 1);
      to[site] += table[row] * from[site] + table[row + type] * ((kept - 1) * from[site] + added);
    }
  };
}
