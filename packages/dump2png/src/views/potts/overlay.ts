// The lines that are drawn over the cells: the links between their centres, and the tracks of those.
import { add, type Frame, subtract, type Vec3, vectorAt } from "@simpipe/core";
import { type Area, BLACK, type Canvas, type Color, strokeLine, WHITE } from "../../draw/index.ts";
import type { FrameSource } from "../../view.ts";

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

export async function overlayFor(source: FrameSource, sides: Vec3, options: OverlayOptions): Promise<Overlay> {
  const { links, trail = Number.POSITIVE_INFINITY } = options;
  const tracks = wantsTracks(options) ? await tracksOf(source) : undefined;
  /** Whole periods along each periodic axis. */
  const shiftOf = (point: Vec3, turnsOf: (value: number, side: number) => number): Vec3 => {
    const [x, y, z] = sides.map((side, axis) =>
      source.header.periodic?.[axis] ? side * turnsOf(point[axis], side) : 0,
    );
    return [x, y, z];
  };
  /** A segment that crosses a periodic side is drawn from both its ends. */
  const inBox = ([a, b]: Segment): Segment[] => {
    const shifts = [a, b].map((end) => shiftOf(end, (value, side) => Math.floor((value + 0.5) / side)));
    const distinct = shifts[0].join() === shifts[1].join() ? [shifts[0]] : shifts;
    return distinct.map((shift) => [subtract(a, shift), subtract(b, shift)]);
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
      const toNearest = shiftOf(subtract(a, b), (value, side) => Math.round(value / side));
      if (rows.every(placement.shows)) linked.push([a, add(b, toNearest)]);
    }
    drawSegments(canvas, placement, linked.flatMap(inBox), LINK_COLOR);
  };
}
