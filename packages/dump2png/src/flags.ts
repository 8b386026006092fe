import { numberOption, parsedOption, textOption, trajectoryOptions, type ValueOption } from "@simpipe/cli";
import { LIMITS, quote, tryNumber } from "@simpipe/core";
import { BLACK, type CameraAngles, COLOR_MAPS, type Color, type ValueRange, WHITE } from "./draw/index.ts";
import { LEAST_SIDE } from "./page.ts";
import type { FrameChoice } from "./reel.ts";

/** A flag whose text `parse` turns into a value, or into undefined if it is not as `wanted`. */
function checkedOption<T>(
  flag: string,
  describe: string,
  wanted: string,
  parse: (text: string) => T | undefined,
): ValueOption<T> {
  return parsedOption(describe, (text) => {
    const value = parse(text.trim().toLowerCase());
    if (value === undefined) throw new Error(`--${flag} must be ${wanted}, not ${quote(text)}`);
    return value;
  });
}

/** Empty if any of them is not a number. */
function numberList(text: string): number[] {
  const numbers = text.split(",").map((part) => tryNumber(part.trim()));
  return numbers.every((value) => value !== undefined) ? numbers : [];
}

const AXIS_ANGLES = new Map([
  ["x", [90, 0]],
  ["y", [0, 0]],
  ["z", [0, 90]],
]);

function parseCamera(text: string): CameraAngles | undefined {
  const angles = AXIS_ANGLES.get(text) ?? numberList(text);
  return angles.length === 2 || angles.length === 3 ? [angles[0], angles[1], angles[2]] : undefined;
}

function parseRange(text: string): ValueRange | undefined {
  const [min, max, ...rest] = numberList(text);
  return rest.length === 0 && max - min > 1e-9 * Math.abs(max) && max - min < Infinity ? { min, max } : undefined;
}

function parseFrame(text: string): FrameChoice | undefined {
  if (text === "last" || text === "all") return text;
  return /^\d{1,15}$/.test(text) ? Number(text) : undefined;
}

function parseBackground(text: string): Color | "transparent" | undefined {
  if (text === "transparent") return text;
  if (text === "white" || text === "black") return text === "white" ? WHITE : BLACK;
  return /^#?[\da-f]{6}$/.test(text) ? Number.parseInt(text.slice(-6), 16) : undefined;
}

const SIDE = { whole: true, min: LEAST_SIDE, max: LIMITS.pictureSide };

/** The flags that do not belong to one view. */
export const pictureFlags = {
  output: { ...textOption("x.png or x.jpg; a film, x.webp or x.gif; or a series, x-%04d.png"), alias: "o" },
  frame: checkedOption(
    "frame",
    "A number from 0, last or all [default: last; all for a film or a series]",
    "a whole number, last or all",
    parseFrame,
  ),
  view: textOption("How to draw, from the list below [default: by the model]"),
  selection: { ...textOption("Draw only these objects"), alias: "s" },
  color: textOption("What to colour by"),
  colormap: { ...textOption("For colours that show a value"), choices: Object.keys(COLOR_MAPS) },
  range: checkedOption("range", "The ends of the colour bar: MIN,MAX", "two rising numbers, such as 0,5", parseRange),
  camera: checkedOption(
    "camera",
    "Look along x, y or z, or from AZIMUTH,ELEVATION[,ROLL] in degrees",
    "x, y, z, or angles such as 30,20",
    parseCamera,
  ),
  zoom: numberOption("zoom", "Magnify the middle by this factor", { min: 0.01, max: 1000 }),
  width: numberOption("width", "In pixels", SIDE),
  height: numberOption("height", "In pixels", SIDE),
  background: checkedOption(
    "background",
    "white, black, transparent or RRGGBB",
    "white, black, transparent or six hex digits",
    parseBackground,
  ),
  legend: { type: "boolean", describe: "--no-legend hides the legend and the colour bar" },
  "scale-bar": { type: "boolean", describe: "--no-scale-bar hides the scale bar" },
  "time-label": { type: "boolean", describe: "--no-time-label hides the time" },
  fps: numberOption("fps", "Frames a second of a film [default: 15]", { min: 0.01, max: 50 }),
  ...trajectoryOptions,
} as const;
