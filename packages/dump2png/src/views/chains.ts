import { type Column, type Frame, InputError, type Vec3, vectorAt } from "@simpipe/core";
import {
  aspectOf,
  type Camera,
  type Canvas,
  type ColorScale,
  cameraFor,
  colorScale,
  emptyExtent,
  FROM_ABOVE,
  project,
  strokeLine,
  widenExtent,
} from "../draw/index.ts";
import { defineView, type FrameSource, type Painter, type ViewSettings } from "../view.ts";
import { lineWidthOption, linkQuantity } from "./link-options.ts";

/** What links can be coloured by. A scale starts at 0 and, unless `max` fixes its end, follows the values. */
const QUANTITIES = new Map<string, { readonly column: string; readonly max?: number }>([
  ["stretch", { column: "linkStretch" }],
  ["force", { column: "linkForce" }],
  ["damage", { column: "linkDamage", max: 1 }],
  ["bonds", { column: "linkBonds" }],
]);

/** The scale covers this share of each frame's links. A chain about to break pulls many times harder than the rest. */
const COVERED = 0.995;

function valuesOf({ columns }: Frame, column: string, file: string): Column {
  if (columns[column] && columns.links?.length === 2 * columns[column].length) return columns[column];
  const remedy = "Choose another --color. Only a run with SACBONDS has bonds.";
  throw new InputError({ file }, `its frames have no column ${column} with a value for each link`, remedy);
}

function nearlyLargest(values: Column): number {
  return values.length ? values.toSorted()[Math.floor(COVERED * values.length)] : 0;
}

/** A periodic link leaves at one side and comes back at the other: half of it is drawn at each. */
function segmentsOf({ columns: { position, links, linkImage }, box }: Frame, link: number): [Vec3, Vec3][] {
  const a = vectorAt(position, links[2 * link]);
  const b = vectorAt(position, links[2 * link + 1]);
  if (!linkImage?.[link] || !box) return [[a, b]];
  const x = (a[0] + b[0] + box[0]) / 2;
  const y = (a[1] + b[1]) / 2;
  return [
    [a, [x, y, 0]],
    [b, [x - box[0], y, 0]],
  ];
}

function periodicTips(frame: Frame): number[] {
  const periodic = Array.from(frame.columns.linkImage ?? [], (image, link) => (image ? link : -1));
  return periodic.filter((link) => link >= 0).flatMap((link) => segmentsOf(frame, link).flatMap(([, tip]) => tip));
}

/** The highest values come last, so that nothing hides them. */
function drawLinks(
  canvas: Canvas,
  camera: Camera,
  frame: Frame,
  values: Column,
  scale: ColorScale,
  width: number,
): void {
  const order = Int32Array.from(values.keys()).sort((a, b) => values[a] - values[b]);
  for (const link of order) {
    for (const [a, b] of segmentsOf(frame, link)) {
      strokeLine(canvas, project(camera, a), project(camera, b), width, scale.colorOf(values[link]), camera.area);
    }
  }
}

/** The clamped nodes, which are of any type but the first. */
function drawGrips(canvas: Canvas, camera: Camera, { columns: { position, type } }: Frame, width: number): void {
  for (let node = 0; type && node < type.length; node++) {
    if (type[node] === 0) continue;
    const point = project(camera, vectorAt(position, node));
    strokeLine(canvas, point, point, width, canvas.ink, camera.area);
  }
}

async function prepare(source: FrameSource, settings: ViewSettings, { size = 1 }: { size?: number }): Promise<Painter> {
  const { color = "stretch" } = settings;
  const quantity = linkQuantity(QUANTITIES, color);
  const extent = emptyExtent(FROM_ABOVE);
  let largest = 0;
  let nodes = 1;
  for await (const frame of source.frames()) {
    largest = Math.max(largest, nearlyLargest(valuesOf(frame, quantity.column, source.name)));
    nodes = Math.max(nodes, frame.columns.position.length / 3);
    widenExtent(extent, frame.columns.position);
    widenExtent(extent, periodicTips(frame));
  }
  const scale = colorScale({ min: 0, max: quantity.max ?? largest }, settings);
  const spacing = Math.sqrt(((extent.max[0] - extent.min[0]) * (extent.max[1] - extent.min[1])) / nodes);
  const draw: Painter["draw"] = (frame, canvas, area) => {
    const camera = cameraFor(extent, area, settings.zoom);
    const width = size * Math.max(0.5, Math.min(canvas.fontSize / 6, (spacing * camera.pixelsPerUnit) / 10));
    drawLinks(canvas, camera, frame, valuesOf(frame, quantity.column, source.name), scale, width);
    drawGrips(canvas, camera, frame, 2.5 * width);
    return camera.pixelsPerUnit;
  };
  return {
    aspect: aspectOf(extent),
    keys: [{ title: color, unit: source.header.units[quantity.column], scale }],
    draw,
  };
}

export const chainsView = defineView({
  name: "chains",
  summary: `The links of a polymer network. --color: ${[...QUANTITIES.keys()].join(", ")}`,
  model: "network",
  uses: ["color", "colormap", "range", "zoom"],
  options: { size: lineWidthOption },
  prepare,
});
