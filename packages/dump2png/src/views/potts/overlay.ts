// The lines that are drawn over the cells: the links between their centres, and the tracks of those.
import { add, type Frame, scale, subtract, type Vec3, vectorAt } from "@simpipe/core";
import { type Area, BLACK, type Canvas, type Color, strokeLine, WHITE } from "../../draw/index.ts";
import type { FrameSource } from "../../view.ts";
import type { LatticeBox } from "./box.ts";

export interface OverlayOptions {
  readonly links?: boolean;
  readonly tracks?: boolean;
  /** The tracks' length in time. */
  readonly trail?: number;
}

/** Where a painter has put the lattice. */
export interface Placement {
  readonly clip: Area;
  readonly pixelsPerSite: number;
  pixelOf(position: Vec3): readonly [number, number, ...number[]];
  shows(row: number): boolean;
}

export type Overlay = (frame: Frame, canvas: Canvas, placement: Placement) => void;
type Segment = readonly [Vec3, Vec3];

const LINK_COLOR: Color = 0xffe066;

/** By id: time, x, y and z for each frame. */
async function tracksOf(source: FrameSource): Promise<Map<number, number[]>> {
  const tracks = new Map<number, number[]>();
  for await (const { time, columns } of source.history()) {
    for (const [row, id] of columns.id.entries()) {
      const track = tracks.get(id) ?? [];
      track.push(time, ...vectorAt(columns.position, row));
      tracks.set(id, track);
    }
  }
  return tracks;
}

function segmentsBetween(track: readonly number[], from: number, to: number): Segment[] {
  const segments: Segment[] = [];
  const pointAt = (at: number): Vec3 => [track[at + 1], track[at + 2], track[at + 3]];
  for (let at = 4; at < track.length && track[at] <= to; at += 4) {
    if (track[at - 4] >= from) segments.push([pointAt(at - 4), pointAt(at)]);
  }
  return segments;
}

/** Light lines with a dark edge show on any colour. */
function drawSegments(canvas: Canvas, placement: Placement, segments: readonly Segment[], color: Color): void {
  const { clip, pixelsPerSite, pixelOf } = placement;
  const width = Math.min(3, Math.max(1, pixelsPerSite / 4));
  const ends = segments.map(([a, b]) => [pixelOf(a), pixelOf(b)]);
  for (const [a, b] of ends) strokeLine(canvas, a, b, width + 1.5, BLACK, clip);
  for (const [a, b] of ends) strokeLine(canvas, a, b, width, color, clip);
}

export function wantsTracks({ tracks, trail }: OverlayOptions): boolean {
  return tracks ?? trail !== undefined;
}

/** Cuts a segment at each periodic side that it crosses, and moves the pieces into the box. */
export function piecesInBox(
  [from, to]: Segment,
  { corner, sides }: LatticeBox,
  periodic: readonly boolean[],
): Segment[] {
  const way = subtract(to, from);
  const turnsAt = (point: Vec3, axis: number): number =>
    periodic[axis] ? Math.floor((point[axis] - corner[axis]) / sides[axis]) : 0;
  const cuts = [0, 1];
  for (let axis = 0; axis < 3; axis++) {
    const turns = [turnsAt(from, axis), turnsAt(to, axis)];
    for (let side = Math.min(...turns) + 1; side <= Math.max(...turns); side++) {
      cuts.push((corner[axis] + side * sides[axis] - from[axis]) / way[axis]);
    }
  }
  cuts.sort((a, b) => a - b);
  const pointAt = (share: number): Vec3 => add(from, scale(way, share));
  return cuts.slice(1).map((end, i) => {
    const middle = pointAt((cuts[i] + end) / 2);
    const [x, y, z] = sides.map((side, axis) => side * turnsAt(middle, axis));
    return [subtract(pointAt(cuts[i]), [x, y, z]), subtract(pointAt(end), [x, y, z])];
  });
}

export async function overlayFor(source: FrameSource, box: LatticeBox, options: OverlayOptions): Promise<Overlay> {
  const { links, trail = Number.POSITIVE_INFINITY } = options;
  const periodic = source.header.periodic ?? [];
  const tracks = wantsTracks(options) ? await tracksOf(source) : undefined;
  const inBox = (segment: Segment): Segment[] => piecesInBox(segment, box, periodic);
  const nearestImage = (point: Vec3, near: Vec3): Vec3 => {
    const [x, y, z] = box.sides.map((side, axis) =>
      periodic[axis] ? point[axis] + side * Math.round((near[axis] - point[axis]) / side) : point[axis],
    );
    return [x, y, z];
  };
  return ({ time, columns }, canvas, placement) => {
    const walked = Array.from(columns.id).flatMap((id, row) =>
      tracks && placement.shows(row) ? segmentsBetween(tracks.get(id) ?? [], time - trail, time) : [],
    );
    drawSegments(canvas, placement, walked.flatMap(inBox), WHITE);
    const linked: Segment[] = [];
    for (let end = 0; links && end < (columns.links?.length ?? 0); end += 2) {
      const rows = [columns.links[end], columns.links[end + 1]];
      const [a, b] = rows.map((row) => vectorAt(columns.position, row));
      if (rows.every(placement.shows)) linked.push([a, nearestImage(b, a)]);
    }
    drawSegments(canvas, placement, linked.flatMap(inBox), LINK_COLOR);
  };
}
