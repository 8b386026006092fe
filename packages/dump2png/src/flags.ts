import { trajectoryOptions } from "@simpipe/cli";
import { LIMITS, type Option, option, parsedOption, tryNumber } from "@simpipe/core";
import { BLACK, type CameraAngles, COLOR_MAPS, type Color, type ValueRange, WHITE } from "./draw/index.ts";
import type { FrameChoice } from "./frame-source.ts";
import { LEAST_SIDE } from "./page.ts";

/** Its text may be in any letter case. */
function checkedOption<T>(
  describe: string,
  wanted: string,
  parse: (text: string) => T | undefined,
): Option<T | undefined> {
  return parsedOption(describe, wanted, (text) => parse(text.trim().toLowerCase()));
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

/** `--box` alone is a switch that shows the box. With lengths it gives one, as in every command, and is `--cell`. */
export function withCellFlag(words: readonly string[]): string[] {
  const isLengths = (text = ""): boolean => /^[\d.][\d.,eE+-]*$/.test(text);
  return words.map((word, k) => {
    if (word === "--box" && isLengths(words[k + 1])) return "--cell";
    const value = /^--box=(.*)/.exec(word)?.[1];
    return isLengths(value) && value !== "0" ? `--cell=${value}` : word;
  });
}

const { box, ...otherTrajectoryOptions } = trajectoryOptions;

/** The flags that do not belong to one view. */
export const pictureFlags = {
  output: option.text("x.png or x.jpg; a film, x.webp or x.gif; or a series, x-%04d.png", { aliases: ["o"] }),
  frame: checkedOption(
    "A number from 0, last or all [default: last; all for a film or a series]",
    "a whole number, last or all",
    parseFrame,
  ),
  view: option.text("How to draw, from the list below [default: by the model]"),
  selection: option.text("Draw only these objects", { aliases: ["s"] }),
  color: option.text("What to colour by"),
  colormap: option.choice("For colours that show a value", Object.keys(COLOR_MAPS)),
  range: checkedOption("The ends of the colour bar: MIN,MAX", "two rising numbers, such as 0,5", parseRange),
  camera: checkedOption(
    "Look along x, y or z, or from AZIMUTH,ELEVATION[,ROLL] in degrees",
    "x, y, z, or angles such as 30,20",
    parseCamera,
  ),
  zoom: option.number("Magnify the middle by this factor", { bounds: { min: 0.01, max: 1000 } }),
  width: option.number("In pixels", { bounds: SIDE }),
  height: option.number("In pixels", { bounds: SIDE }),
  background: checkedOption(
    "white, black, transparent or RRGGBB",
    "white, black, transparent or six hex digits",
    parseBackground,
  ),
  legend: option.boolean("--no-legend hides the legend and the colour bar"),
  "scale-bar": option.boolean("--no-scale-bar hides the scale bar"),
  "time-label": option.boolean("--no-time-label hides the time"),
  fps: option.number("Frames a second of a film [default: 15]", { bounds: { min: 0.01, max: 50 } }),
  ...otherTrajectoryOptions,
  cell: option.text(`Or --box ${box.describe}`),
} as const;
