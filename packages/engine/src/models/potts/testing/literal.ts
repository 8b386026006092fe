// The model's definitions by brute force, on coordinates: no margins, no increments and no tables.
export interface Space {
  size: readonly number[];
  wraps: readonly boolean[];
}

export const indexOf = ({ size }: Space, [x, y, z]: readonly number[]) => x + size[0] * (y + size[1] * z);

export function pointsOf({ size: [nx, ny, nz] }: Space) {
  return Array.from({ length: nx * ny * nz }, (_, i) => [i % nx, Math.floor(i / nx) % ny, Math.floor(i / (nx * ny))]);
}

/** For each site, its neighbours within a squared distance of up to 8. */
export function neighbourLists(space: Space, squared: number) {
  const steps = pointsOf({ size: [5, 5, 5], wraps: [] })
    .map((point) => point.map((value) => value - 2))
    .filter((step) => step.some(Boolean) && Math.hypot(...step) ** 2 <= squared + 1e-9)
    .filter((step) => step.every((value, axis) => value === 0 || space.size[axis] > 1));
  return pointsOf(space).map((point) =>
    steps.flatMap((step) => {
      const to = point.map((value, axis) => {
        const length = space.size[axis];
        return space.wraps[axis] ? (value + step[axis] + length) % length : value + step[axis];
      });
      const exists = to.every((value, axis) => value >= 0 && value < space.size[axis]);
      return exists ? [{ site: indexOf(space, to), distance: Math.hypot(...step) }] : [];
    }),
  );
}

export function sitesOf(ids: readonly number[], id: number) {
  return [...ids.keys()].filter((site) => ids[site] === id);
}

export function surfaceOf(ids: readonly number[], id: number, lists: ReturnType<typeof neighbourLists>) {
  return sitesOf(ids, id).flatMap((site) => lists[site].filter((other) => ids[other.site] !== id)).length;
}

/** Positions, and neighbours by their distances, on the square lattice or on CompuCell3D's hexagonal one. */
export function geometryOf(space: Space & { hexagonal: boolean }) {
  const pitch = space.hexagonal ? [1, Math.sqrt(3) / 2, Math.sqrt(6) / 3] : [1, 1, 1];
  const hexagonal = ([x, y, z]: number[]) => [
    x + ((y + Math.sign(z % 3)) % 2 ? 0 : 0.5),
    y + [0, 1 / 3, -1 / 3][z % 3],
    z,
  ];
  const positions = pointsOf(space).map((point) =>
    (space.hexagonal ? hexagonal(point) : point).map((x, k) => x * pitch[k]),
  );
  const between = (from: readonly number[], to: readonly number[]) =>
    to.map((x, k) => {
      const period = space.size[k] * pitch[k];
      return x - from[k] - (space.wraps[k] ? period * Math.round((x - from[k]) / period) : 0);
    });
  const all = positions.map((from) =>
    positions.map((to, site) => ({ site, distance: Math.hypot(...between(from, to)) })),
  );
  const second = space.hexagonal && space.size[2] === 1 ? 3 : 2;
  const lists = [1, second].map((squared) =>
    all.map((row) => row.filter(({ distance }) => distance > 0 && distance ** 2 < squared + 1e-9)),
  );
  return { positions, between, shells: (order: number) => lists[order - 1] };
}
