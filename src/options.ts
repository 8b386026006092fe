// The options that each function of the library takes. Any other name, or a value that does not fit, is a UsageError.
import { threadsOption as threads } from "@simpipe/cli";
import { type Options, objectOption, option } from "@simpipe/core";
import { pictureFlags, VIEWS } from "@simpipe/dump2png";
import { visitors } from "@simpipe/dump2xyz";
import { CORRELATIONS, flags as correlationFlags } from "@simpipe/dynamicprops";
import { runOptions, statsOptions } from "@simpipe/engine";
import { flags as hydroFlags } from "@simpipe/hydro";
import { RANGE_OPTIONS } from "@simpipe/io";

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;
const isNumbers = (value: unknown): value is number[] => Array.isArray(value) && value.every(Number.isFinite);

function recordOption(wanted: string, ...types: string[]): Options[string] {
  const fits = (value: unknown): boolean => types.includes(typeof value) && !Number.isNaN(value);
  return objectOption(wanted, (value) => isObject(value) && !Array.isArray(value) && Object.values(value).every(fits));
}

function pick<O extends Options>(options: O, ...names: (keyof O & string)[]): Options {
  return Object.fromEntries(names.map((name) => [name, options[name]]));
}

export const MINIMIZE = {
  ...pick(runOptions, "threads", "precision", "backend", "topology", "coordinates", "reference", "index"),
  set: recordOption("keywords with their values, as in { dt: 2 }", "string", "number", "boolean"),
  signal: objectOption("an AbortSignal", (value) => value instanceof AbortSignal),
};

export const SIMULATE = { ...MINIMIZE, steps: runOptions.steps, plugins: runOptions.plugin };

export const WRITE = pick(runOptions, "encoding");

export const ANALYSE = { threads, blocks: option.number("Blocks for errors", { bounds: { whole: true, min: 2 } }) };

const ownFlags: Options = Object.assign({}, ...CORRELATIONS.map(({ options }) => options));

export const CORRELATE = {
  ...RANGE_OPTIONS,
  ...pick(ownFlags, "order", "dimensions"),
  threads,
  ...pick(correlationFlags, "sele2", "tcorr", "tsep", "nstart", "selectionMode"),
  settings: recordOption("flags with their values, as in { nzbins: 20 }", "string", "number", "boolean"),
  selection: correlationFlags.sele1,
  maxLag: correlationFlags["max-lag"],
  fitFrom: ownFlags["fit-from"],
  fitTo: ownFlags["fit-to"],
  memory: option.number("In bytes", { bounds: { positive: true } }),
};

export const STATS = {
  ...RANGE_OPTIONS,
  ...pick(statsOptions, "series", "x", "columns", "blocks"),
  where: recordOption("columns with their values, as in { molecule: 3 }", "number"),
};

export const HYDRO = pick(hydroFlags, "model", "viscosity", "temperature", "beadSize");

export function siteFileOptions(): Options {
  return Object.assign({}, ...visitors().map(({ flags }) => flags));
}

export const VIEW: Options = Object.assign({}, ...VIEWS.map(({ options }) => options));

export const PICTURES = {
  ...pick(pictureFlags, "frame", "view", "selection", "color", "colormap", "zoom", "width", "height", "legend", "fps"),
  threads,
  scaleBar: pictureFlags["scale-bar"],
  timeLabel: pictureFlags["time-label"],
  camera: objectOption(
    "two or three angles",
    (value) => Array.isArray(value) && value.length <= 3 && isNumbers([value[0], value[1], value[2] ?? 0]),
  ),
  range: objectOption("{ min, max }, rising", (value) => isObject(value) && Number(value.min) < Number(value.max)),
  background: objectOption(
    'a colour such as 0xffffff, or "transparent"',
    (value) => value === "transparent" || Number.isInteger(value),
  ),
  viewOptions: objectOption("a view's flags with their values", isObject),
};
