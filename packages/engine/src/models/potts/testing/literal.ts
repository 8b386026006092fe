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
