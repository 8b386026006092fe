import { add, type Column, dot, type Frame, option, requireColumn, rotate, subtract, vectorAt } from "@simpipe/core";
import { beadOf, type PlacedBead } from "@simpipe/io";
import {
  aspectOf,
  cameraFor,
  colorScale,
  drawCylinder,
  drawEllipsoid,
  drawLine,
  drawScene,
  emptyExtent,
  type Scene,
  widenExtent,
} from "../../draw/index.ts";
import { defineView, type FrameSource, type Painter, type ViewSettings } from "../../view.ts";
import { lineWidthOption, linkQuantity } from "../link-options.ts";
import { breakCamera, depthOption, findBreak, projectionOption } from "./break-camera.ts";
import { beadReach, parameterOf } from "./run-settings.ts";

const BEAD_COLOR = 0xc9ced6;

/** What links can be coloured by, with a value for each. A link is as old as its younger node, which comes first. */
const QUANTITIES = new Map<string, (frame: Frame) => Column>([
  ["tension", (frame) => requireColumn(frame, "tension")],
  [
    "age",
    (frame) => requireColumn(frame, "tension").map((_, link) => frame.columns.age?.[frame.columns.links[2 * link]]),
  ],
]);

interface LinksOptions {
  readonly projection?: string;
  readonly depth?: number;
  readonly cut?: boolean;
  readonly size?: number;
}

function drawBead(scene: Scene, { position, orientation, radius, halfLength, stretch }: PlacedBead): void {
  const ends = [-halfLength, halfLength].map((z) => add(position, rotate(orientation, [0, 0, z])));
  for (const end of ends) drawEllipsoid(scene, end, [radius, radius, stretch * radius], orientation, BEAD_COLOR);
  if (halfLength > 0) drawCylinder(scene, ends[0], ends[1], radius, BEAD_COLOR);
}

async function prepare(source: FrameSource, settings: ViewSettings, own: LinksOptions): Promise<Painter> {
  const { header } = source;
  const { color = "tension" } = settings;
  const { depth = Infinity, cut = true, size = 1 } = own;
  const valuesOf = linkQuantity(QUANTITIES, color);
  const extent = emptyExtent(settings.camera ?? breakCamera(header, await findBreak(source), own.projection));
  let lastTime = 0;
  for await (const frame of source.frames()) {
    const bead = beadOf(header, frame);
    widenExtent(extent, frame.columns.position);
    widenExtent(extent, bead.position, beadReach(bead));
    lastTime = frame.time;
  }
  const max = color === "age" ? lastTime : parameterOf(header, "LINK_BREAKAGE_FORCE", 2);
  const scale = colorScale({ min: 0, max }, settings, color === "age" ? "viridis" : "plasma");

  const draw: Painter["draw"] = (frame, canvas, area) => {
    const camera = cameraFor(extent, area, settings.zoom);
    const bead = beadOf(header, frame);
    const { position, links } = frame.columns;
    const width = size * Math.max(0.7, canvas.fontSize / 20);
    drawScene(canvas, camera, (scene) => {
      drawBead(scene, bead);
      valuesOf(frame).forEach((value, link) => {
        const a = vectorAt(position, links[2 * link]);
        const b = vectorAt(position, links[2 * link + 1]);
        const nearness = dot(extent.axes[2], subtract(a, bead.position));
        if (nearness >= -depth && nearness <= (cut ? 0 : depth)) drawLine(scene, a, b, width, scale.colorOf(value));
      });
    });
    return camera.pixelsPerUnit;
  };
  return { aspect: aspectOf(extent), keys: [{ title: color, unit: header.units[color], scale }], draw };
}

export const linksView = defineView({
  name: "links",
  summary: `The bead and the actin's links in 3D, cut open. --color: ${[...QUANTITIES.keys()].join(", ")}`,
  model: "actin",
  uses: ["color", "colormap", "range", "camera", "zoom"],
  needsHistory: () => true,
  options: {
    projection: projectionOption,
    depth: depthOption,
    cut: option.boolean("--no-cut keeps the links in front of the bead"),
    size: lineWidthOption,
  },
  prepare,
});
