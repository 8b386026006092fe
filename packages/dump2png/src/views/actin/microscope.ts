// Comet's pseudo-microscope: every node is a blurred green spot, and labelled nodes add a red one.
import { type Frame, type Header, option, type Quaternion, rotate, type Vec3, vectorAt } from "@simpipe/core";
import { ACTIN_TYPES, beadOf } from "@simpipe/io";
import { paintArea, rgb } from "../../draw/index.ts";
import { defineView, type FrameSource, type Painter, type ViewSettings } from "../../view.ts";
import { breakCamera, depthOption, findBreak, projectionOption } from "./break-camera.ts";
import { Glow } from "./glow.ts";
import { beadReach, parameterOf } from "./run-settings.ts";
import { type Speckle, speckleFor } from "./speckle.ts";

/** A spot's radius over GAUSSFWHM, and a red spot's over a green one's. */
const SPOT_RADIUS = 1.5;
const SPECKLE_SIZE = 0.5;
/** The brightness is measured on a picture of this many pixels a side. */
const METER_SIDE = 400;

interface MicroscopeOptions {
  readonly projection?: string;
  readonly speckle?: string;
  readonly depth?: number;
}

interface Optics {
  readonly camera: Quaternion;
  /** In µm: nodes farther from the bead's plane are not seen. */
  readonly depth: number;
  readonly spotRadius: number;
  readonly speckle?: Speckle;
}

/** A rectangle of pixels around a point of the camera's frame. */
interface Field {
  readonly centre: readonly number[];
  readonly width: number;
  readonly height: number;
  readonly pixelsPerUnit: number;
}

function beadInView({ camera }: Optics, frame: Frame): Vec3 {
  return rotate(camera, vectorAt(frame.columns.position, 0));
}

function expose(optics: Optics, frame: Frame, field: Field): { green: Glow; red?: Glow } {
  const { centre, width, height, pixelsPerUnit } = field;
  const { position, type } = frame.columns;
  const radius = optics.spotRadius * pixelsPerUnit;
  const green = new Glow(width, height, radius);
  const red = optics.speckle && new Glow(width, height, SPECKLE_SIZE * radius);
  const focus = beadInView(optics, frame)[2];
  for (let node = 1; 3 * node < position.length; node++) {
    const [x, y, z] = rotate(optics.camera, vectorAt(position, node));
    if (type?.[node] === ACTIN_TYPES.harbinger || Math.abs(z - focus) > optics.depth) continue;
    const u = width / 2 + (x - centre[0]) * pixelsPerUnit;
    const v = height / 2 - (y - centre[1]) * pixelsPerUnit;
    green.add(u, v);
    if (optics.speckle?.(frame, node)) red?.add(u, v);
  }
  green.blur();
  red?.blur();
  return { green, red };
}

/** The light that fills each channel: the brightest around the bead in `frame`. */
function meter(header: Header, optics: Optics, frame: Frame, reach: number): { green: number; red: number } {
  const centre = beadInView(optics, frame);
  const pixelsPerUnit = METER_SIDE / (2 * reach);
  const { green, red } = expose(optics, frame, { centre, width: METER_SIDE, height: METER_SIDE, pixelsPerUnit });
  const least = 1000 / parameterOf(header, "INIT_G_GAIN", 20);
  return { green: Math.max(least, green.brightest), red: Math.max(1, red?.brightest ?? 0) };
}

async function prepare(source: FrameSource, settings: ViewSettings, own: MicroscopeOptions): Promise<Painter> {
  const { header } = source;
  const beadSize = beadReach(beadOf(header, source.first));
  const found = await findBreak(source);
  const camera = settings.camera ?? breakCamera(header, found, own.projection);
  const optics: Optics = {
    camera,
    depth: own.depth ?? parameterOf(header, "FOCALDEPTH", 2),
    spotRadius: SPOT_RADIUS * parameterOf(header, "GAUSSFWHM", 0.266),
    speckle: speckleFor(header, camera, own.speckle),
  };
  const full = meter(header, optics, found.frame, 3 * beadSize);
  const contrast = parameterOf(header, "BMP_INTENSITY_SCALE", 1.4);
  const offset = parameterOf(header, "BMP_INTENSITY_OFFSET", 0.24);
  const level = (light: number): number => 255 * Math.min(1, (contrast * light + offset) / (1 + offset));
  let journey: Vec3 = [0, 0, 0];
  for await (const frame of source.frames()) journey = beadInView(optics, frame);

  const draw: Painter["draw"] = (frame, canvas, area) => {
    const { width, height } = area;
    const pixelsPerUnit = ((settings.zoom ?? 1) * height) / parameterOf(header, "VIEW_HEIGHT", 12);
    // The camera rests over the middle of the journey, and pans only as far as keeps the bead in view.
    const centre = [width, height].map((side, axis) => {
      const bead = beadInView(optics, frame)[axis];
      const isFixed = parameterOf(header, "BMP_FIX_BEAD_MOVEMENT", false);
      const slack = isFixed ? 0 : Math.max(0, side / 2 / pixelsPerUnit - 2 * beadSize);
      return Math.max(bead - slack, Math.min(bead + slack, journey[axis] / 2));
    });
    const { green, red } = expose(optics, frame, { centre, width, height, pixelsPerUnit });
    paintArea(canvas, area, (x, y) =>
      rgb(level((red?.at(x + 0.5, y + 0.5) ?? 0) / full.red), level(green.at(x + 0.5, y + 0.5) / full.green), level(0)),
    );
    return pixelsPerUnit;
  };
  const aspect = parameterOf(header, "BMP_WIDTH", 800) / parameterOf(header, "BMP_HEIGHT", 592);
  return { aspect, background: rgb(level(0), level(0), level(0)), draw };
}

export const microscopeView = defineView({
  name: "microscope",
  summary: "Actin as a fluorescence microscope shows it, with the camera turned to the break",
  model: "actin",
  uses: ["camera", "zoom"],
  needsHistory: () => true,
  options: {
    projection: projectionOption,
    speckle: option.text("Label nodes in red: grid, or a share such as 0.02 [default: by SPECKLE]"),
    depth: depthOption,
  },
  prepare,
});
