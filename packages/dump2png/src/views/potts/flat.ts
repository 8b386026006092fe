// One layer of the lattice, site by site, with lines between the cells.
import type { Vec3 } from "@simpipe/core";
import { type FrameLattice, latticeOf } from "@simpipe/io";
import { type Area, BLACK, type Canvas, type Color, inkOn, mixColors, paintArea } from "../../draw/index.ts";
import type { FrameSource, Painter } from "../../view.ts";
import { boxOf } from "./box.ts";
import { nearestHexagon } from "./hexagons.ts";
import type { Overlay } from "./overlay.ts";
import { HIDDEN, type Palette } from "./palette.ts";
import type { Plane } from "./plane.ts";

/** With fewer pixels a site, borders would hide the cells, and so they fade. */
const PIXELS_FOR_FULL_BORDERS = 4;

/** Along one side of the picture: for each pixel, how far its site is into the lattice's array. */
function siteOffsets(pixels: number, sites: number, pixelsPerSite: number, stride: number, sign: 1 | -1): Int32Array {
  return new Int32Array(pixels).map((_, pixel) => {
    const site = Math.floor(sites / 2 + (sign * (pixel + 0.5 - pixels / 2)) / pixelsPerSite);
    return stride * Math.max(0, Math.min(sites - 1, site));
  });
}

function siteColors(
  { owners, fields }: FrameLattice,
  colors: Int32Array,
  { field }: Palette,
  medium: Color,
): (site: number) => Color {
  const values = field && fields.get(field.name);
  return (site: number): Color => {
    const color = colors[owners[site]];
    if (color !== HIDDEN && !field?.overCells) return color;
    return values ? field.scale.colorOf(values[site]) : medium;
  };
}

function ownersIn({ owners, size }: FrameLattice, layer: number, [right, up]: number[], stride: number[]): Set<number> {
  const found = new Set<number>();
  for (let j = 0; j < size[up]; j++) {
    for (let i = 0; i < size[right]; i++) found.add(owners[layer + i * stride[right] + j * stride[up]]);
  }
  return found;
}

/** The lower of the other two axes runs right, and the higher one up. */
export function flatPainter(
  source: FrameSource,
  size: Vec3,
  plane: Plane,
  palette: Palette,
  overlay: Overlay,
  zoom = 1,
  borders = true,
): Painter {
  const [right, up] = [0, 1, 2].filter((axis) => axis !== plane.axis);
  const stride = [1, size[0], size[0] * size[1]];
  const layer = plane.index * stride[plane.axis];

  const first = latticeOf(source.first, source.name);
  const { hexagonal } = first;
  const { corner, sides } = boxOf(first);
  let hexagons = { key: "", sites: new Int32Array(0) };
  /** The site at each pixel. */
  const siteFinder = (width: number, height: number, scale: number): ((x: number, y: number) => number) => {
    if (!hexagonal) {
      const xs = siteOffsets(width, size[right], scale, stride[right], 1);
      const ys = siteOffsets(height, size[up], scale, stride[up], -1);
      return (x, y) => layer + xs[x] + ys[y];
    }
    const key = [width, height, scale].join();
    if (hexagons.key !== key) {
      const nearest = nearestHexagon(size, plane, right, up);
      const sites = new Int32Array(width * height).map((_, pixel) =>
        nearest(
          sides[right] / 2 + ((pixel % width) + 0.5 - width / 2) / scale,
          sides[up] / 2 - (Math.floor(pixel / width) + 0.5 - height / 2) / scale,
        ),
      );
      hexagons = { key, sites };
    }
    return (x, y) => hexagons.sites[x + width * y];
  };
  const draw: Painter["draw"] = (frame, canvas: Canvas, area: Area) => {
    const lattice = latticeOf(frame, source.name);
    const colors = palette.cellColors(frame);
    const colorAt = siteColors(lattice, colors, palette, mixColors(canvas.background, canvas.ink, 0.06));
    const scale = zoom * Math.min(area.width / sides[right], area.height / sides[up]);
    const width = Math.min(area.width, Math.max(1, Math.round(scale * sides[right])));
    const height = Math.min(area.height, Math.max(1, Math.round(scale * sides[up])));
    const siteAt = siteFinder(width, height, scale);
    const line = Math.max(1, Math.round(scale / 8));
    const strength = 0.7 * Math.min(1, scale / PIXELS_FOR_FULL_BORDERS);
    const shownAt = (x: number, y: number): number => {
      const owner = lattice.owners[siteAt(Math.min(x, width - 1), Math.min(y, height - 1))];
      return colors[owner] === HIDDEN ? 0 : owner;
    };
    const left = area.left + (area.width - width) / 2;
    const top = area.top + (area.height - height) / 2;
    paintArea(canvas, { left, top, width, height }, (x, y) => {
      const color = colorAt(siteAt(x, y));
      const owner = shownAt(x, y);
      if (!borders) return color;
      const beside = shownAt(x + line, y);
      const below = shownAt(x, y + line);
      const across = shownAt(x + line, y + line);
      if (owner === beside && owner === below && owner === across) return color;
      // A field may have any colour, a cell's too, so a line on it or beside it takes the ink that stands out there.
      const isOnField = palette.field && (palette.field.overCells || !owner || !beside || !below || !across);
      return isOnField
        ? mixColors(color, inkOn(color), Math.max(0.5, strength / 0.7))
        : mixColors(color, BLACK, strength);
    });
    const inLayer = size[plane.axis] > 1 ? ownersIn(lattice, layer, [right, up], stride) : undefined;
    const pixelAlong = (position: Vec3, axis: number): number =>
      scale * (position[axis] - corner[axis] - sides[axis] / 2);
    overlay(frame, canvas, {
      clip: { left: Math.round(left), top: Math.round(top), width, height },
      pixelsPerSite: scale,
      pixelOf: (position) => [
        left + width / 2 + pixelAlong(position, right),
        top + height / 2 - pixelAlong(position, up),
      ],
      shows: (row) => colors[row + 1] !== HIDDEN && (inLayer?.has(row + 1) ?? true),
    });
    return scale;
  };
  return { aspect: sides[right] / sides[up], keys: palette.keys, draw };
}
