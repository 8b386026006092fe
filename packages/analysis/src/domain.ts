import {
  type Box,
  boxVolume,
  boxWidths,
  closedBox,
  cross,
  type Header,
  latticeVectors,
  nearestImageOf,
  norm,
  normalize,
  orthogonalBox,
  periodicAxes,
  requireColumn,
  type Vec3,
  type VectorEditor,
  wrapperOf,
} from "@simpipe/core";
import type { Snapshot } from "./snapshot.ts";

/** The region that a frame's objects fill. */
export interface Domain {
  readonly dimensions: 2 | 3;
  /** The frame's box, or else the smallest that holds its objects. In two dimensions c is the unit normal. */
  readonly box: Box;
  /** The corner that the lattice vectors start from, where that is not half a box from the origin. */
  readonly corner?: Vec3;
  readonly periodic: readonly [boolean, boolean, boolean];
  /** Between opposite faces, one for each dimension. */
  readonly widths: readonly number[];
  /** An area in two dimensions. Zero if the objects are too few to span one. */
  readonly volume: number;
  /** Up to this distance no object meets two images of another. */
  readonly reach: number;
}

/** The header, with the axes that repeat spelt out: z never does in two dimensions. */
export function spatialHeader({ header, frame }: Snapshot): Header & Required<Pick<Header, "periodic">> {
  const [a, b, c] = periodicAxes(header, frame);
  return { ...header, periodic: [a, b, c && header.dimensions !== 2] };
}

/** Takes a separation to its shortest image. */
export function nearestImage(snapshot: Snapshot): VectorEditor {
  return nearestImageOf(spatialHeader(snapshot), snapshot.frame);
}

/** The same as `nearestImage` within the domain's reach, and quicker. */
export function nearImage(snapshot: Snapshot): VectorEditor {
  return wrapperOf(closedBox(spatialHeader(snapshot), snapshot.frame));
}

function bounds(positions: Float64Array): { box: Box; corner: Vec3 } {
  const low = [0, 1, 2].map((axis) => positions[axis] ?? 0);
  const high = [...low];
  for (let i = 0; i < positions.length; i++) {
    low[i % 3] = Math.min(low[i % 3], positions[i]);
    high[i % 3] = Math.max(high[i % 3], positions[i]);
  }
  return { box: orthogonalBox(high[0] - low[0], high[1] - low[1], high[2] - low[2]), corner: [low[0], low[1], low[2]] };
}

export function domainOf(snapshot: Snapshot): Domain {
  const { frame } = snapshot;
  const { dimensions = 3, periodic } = spatialHeader(snapshot);
  const region = frame.box ? { box: frame.box, corner: frame.origin } : bounds(requireColumn(frame, "position"));
  const [a, b] = latticeVectors(region.box);
  const box = dimensions === 2 ? [...a, ...b, ...normalize(cross(a, b))] : region.box;
  const volume = boxVolume(box);
  const widths = (volume > 0 ? boxWidths(box) : latticeVectors(box).map(norm)).slice(0, dimensions);
  const reach = Math.min(...widths.filter((_, axis) => periodic[axis])) / 2;
  return { dimensions, box, corner: region.corner, periodic, widths, volume, reach };
}
