// The cells of a 3D lattice as lit solids, made of the faces of their sites.
import { add, normalize, orthogonalBox, scale, subtract, UNIT_VECTORS, type Vec3, ZERO } from "@simpipe/core";
import { type FrameLattice, HEXAGONAL_PITCH, hexagonalPosition, latticeOf } from "@simpipe/io";
import {
  aspectOf,
  BLACK,
  boxCorners,
  type Color,
  cameraFor,
  drawBox,
  drawFace,
  drawScene,
  emptyExtent,
  mixColors,
  OBLIQUE,
  project,
  type Scene,
  WHITE,
  widenExtent,
} from "../../draw/index.ts";
import type { FrameSource, Painter, ViewSettings } from "../../view.ts";
import { boxOf } from "./box.ts";
import type { Overlay } from "./overlay.ts";
import { HIDDEN, type Palette } from "./palette.ts";
import type { Plane } from "./plane.ts";

/** A cell's normal is averaged over the sites within this many steps along each axis. */
const SMOOTHING = 2;

/** The part of the lattice that is drawn, from `low` to below `high`. */
interface ShownLattice extends FrameLattice {
  readonly low: readonly number[];
  readonly high: readonly number[];
  /** For each axis, the side that faces the camera: 1 or −1. */
  readonly facing: readonly number[];
  readonly colors: Int32Array;
}

/** Away from the cell's own sites nearby, which makes each cell look round. */
function smoothNormal({ size: [nx, ny, nz], owners }: ShownLattice, [x, y, z]: Vec3, outward: Vec3): Vec3 {
  const owner = owners[x + nx * (y + ny * z)];
  let sx = 0;
  let sy = 0;
  let sz = 0;
  for (let k = Math.max(0, z - SMOOTHING); k <= Math.min(nz - 1, z + SMOOTHING); k++) {
    for (let j = Math.max(0, y - SMOOTHING); j <= Math.min(ny - 1, y + SMOOTHING); j++) {
      for (let i = Math.max(0, x - SMOOTHING); i <= Math.min(nx - 1, x + SMOOTHING); i++) {
        if (owners[i + nx * (j + ny * k)] !== owner) continue;
        sx += x - i;
        sy += y - j;
        sz += z - k;
      }
    }
  }
  return add(normalize([sx, sy, sz]), scale(outward, 0.4));
}

/** A face at the edge of the block is a cut through the cell, and is flat. */
function drawSite(scene: Scene, block: ShownLattice, point: Vec3, site: number, color: Color): void {
  const { size, owners, colors, low, high, facing } = block;
  for (let axis = 0, stride = 1; axis < 3; stride *= size[axis++]) {
    const beyond = point[axis] + facing[axis];
    const isCut = beyond < low[axis] || beyond >= high[axis];
    if (!isCut && colors[owners[site + facing[axis] * stride]] !== HIDDEN) continue;
    const corner = facing[axis] > 0 ? add(point, UNIT_VECTORS[axis]) : point;
    const normal = isCut ? undefined : smoothNormal(block, point, scale(UNIT_VECTORS[axis], facing[axis]));
    drawFace(scene, corner, UNIT_VECTORS[(axis + 1) % 3], UNIT_VECTORS[(axis + 2) % 3], color, normal);
  }
}

/** On the hexagonal lattice a site is a brick about its centre. Its neighbours are staggered, so none hides a whole face. */
function drawBrick(scene: Scene, block: ShownLattice, point: Vec3, site: number, color: Color): void {
  const { size, owners, colors, low, high, facing } = block;
  const isCut = point.some((value, axis) => value === (facing[axis] > 0 ? high[axis] - 1 : low[axis]));
  const isShownAt = (step: number): boolean => (colors[owners[site + step]] ?? HIDDEN) !== HIDDEN;
  const isLayerShown = (step: number): boolean =>
    [-size[0], 0, size[0]].every(
      (row) => isShownAt(step + row - 1) && isShownAt(step + row) && isShownAt(step + row + 1),
    );
  if (!isCut && [-1, 0, 1].every((layer) => isLayerShown(layer * size[0] * size[1]))) return;
  const origin = add(hexagonalPosition(...point), [-0.25, 0, 0]);
  const edges = UNIT_VECTORS.map((unit, axis) => scale(unit, HEXAGONAL_PITCH[axis]));
  for (let axis = 0; axis < 3; axis++) {
    const normal = isCut ? undefined : smoothNormal(block, point, scale(UNIT_VECTORS[axis], facing[axis]));
    drawFace(
      scene,
      facing[axis] > 0 ? add(origin, edges[axis]) : origin,
      edges[(axis + 1) % 3],
      edges[(axis + 2) % 3],
      color,
      normal,
    );
  }
}

function drawBlock(scene: Scene, block: ShownLattice, colorAt: (site: number) => Color): void {
  const { size, owners, colors, low, high } = block;
  const drawOne = block.hexagonal ? drawBrick : drawSite;
  for (let z = low[2]; z < high[2]; z++) {
    for (let y = low[1]; y < high[1]; y++) {
      for (let x = low[0], site = x + size[0] * (y + size[1] * z); x < high[0]; x++, site++) {
        if (colors[owners[site]] !== HIDDEN) drawOne(scene, block, [x, y, z], site, colorAt(site));
      }
    }
  }
}

/** Lighter or darker by the cell's id, so that neighbours of one colour can be told apart. */
function tinted(color: Color, id: number): Color {
  const share = 0.5 * ((id * Math.SQRT2) % 1) - 0.25;
  return color === HIDDEN ? color : mixColors(color, share > 0 ? WHITE : BLACK, Math.abs(share));
}

/** `cut` takes away what lies between it and the camera. */
export function solidPainter(
  source: FrameSource,
  size: Vec3,
  palette: Palette,
  settings: ViewSettings,
  overlay: Overlay,
  cut?: Plane,
): Painter {
  const { corner, sides } = boxOf(latticeOf(source.first, source.name));
  const box = orthogonalBox(...sides);
  const extent = emptyExtent(settings.camera ?? OBLIQUE);
  widenExtent(extent, boxCorners(box, ZERO).flat());
  const facing = extent.axes[2].map((part) => (part < 0 ? -1 : 1));
  const low = size.map((_, axis) => (cut?.axis === axis && facing[axis] < 0 ? cut.index : 0));
  const high = size.map((length, axis) => (cut?.axis === axis && facing[axis] > 0 ? cut.index + 1 : length));
  const isByType = (settings.color ?? "type") === "type";

  const draw: Painter["draw"] = (frame, canvas, area) => {
    const lattice = latticeOf(frame, source.name);
    const plain = palette.cellColors(frame);
    const colors = isByType ? plain.map((color, owner) => tinted(color, frame.columns.id[owner - 1])) : plain;
    const { field } = palette;
    const values = field && lattice.fields.get(field.name);
    const colorAt = (site: number): Color =>
      values ? field.scale.colorOf(values[site]) : colors[lattice.owners[site]];
    const camera = cameraFor(extent, area, settings.zoom);
    drawScene(canvas, camera, (scene) => {
      drawBlock(scene, { ...lattice, low, high, facing, colors }, colorAt);
      drawBox(scene, box, ZERO, canvas);
    });
    overlay(frame, canvas, {
      clip: area,
      pixelsPerSite: camera.pixelsPerUnit,
      // The block starts at 0.
      pixelOf: (position) => project(camera, subtract(position, corner)),
      shows: (row) => plain[row + 1] !== HIDDEN,
    });
    return camera.pixelsPerUnit;
  };
  return { aspect: aspectOf(extent), keys: palette.keys, draw };
}
