// The points of a sweep, from the text of --set and --seeds.
import { quote, tryNumber, UsageError } from "@simpipe/core";
import { parseOverride } from "../settings.ts";

const MAX_RUNS = 100_000;

export interface Axis {
  readonly key: string;
  readonly values: readonly string[];
}

/** A value for each axis, in their order. */
export type Point = readonly { readonly key: string; readonly value: string }[];

function tooMany(what: string): UsageError {
  return new UsageError(`${what} more than ${MAX_RUNS} runs`, "Sweep fewer values.");
}

/** Commas inside brackets or quotes belong to a value, as in the vector (1,0,0). */
function splitList(text: string): string[] {
  const items = [""];
  let depth = 0;
  let quoted = false;
  for (const character of text) {
    if (character === '"') quoted = !quoted;
    if (!quoted) depth += Number("([{".includes(character)) - Number(")]}".includes(character));
    if (character === "," && depth <= 0 && !quoted) items.push("");
    else items[items.length - 1] += character;
  }
  return items.map((item) => item.trim());
}

/** FIRST:LAST:STEP, or FIRST:LAST by ones, includes both ends. Any other text is a value as it stands. */
function expandRange(text: string): string[] {
  const numbers = text.split(":").map((part) => tryNumber(part.trim()));
  if (numbers.length < 2 || numbers.length > 3 || !numbers.every((value) => value !== undefined)) return [text];
  const [first, last, step = 1] = numbers;
  const intervals = Math.floor((last - first) / step + 1e-9);
  if (step === 0 || intervals < 0) {
    throw new UsageError(
      `the range ${quote(text)} never reaches its end`,
      "Write FIRST:LAST:STEP, such as 0.1:0.5:0.1.",
    );
  }
  if (intervals >= MAX_RUNS) throw tooMany(`the range ${quote(text)} gives`);
  return Array.from({ length: intervals + 1 }, (_, k) => {
    const value = first + k * step;
    return String(Math.abs(value) < 1e-12 * Math.abs(step) ? 0 : Number(value.toPrecision(14)));
  });
}

function valuesOf(flag: string, text: string): string[] {
  const values = splitList(text).flatMap(expandRange);
  if (values.includes("")) throw new UsageError(`${flag} has an empty value`, "Write values such as 1,2,3.");
  return [...new Set(values)];
}

function seedAxis(text: string): Axis {
  const values = valuesOf("--seeds", /^\d+$/.test(text) && Number(text) > 0 ? `1:${text}` : text);
  if (values.every((value) => /^[1-9]\d*$/.test(value))) return { key: "seed", values };
  throw new UsageError(`--seeds cannot be ${quote(text)}`, "Give a count such as 3, or seeds such as 7,8,9 or 11:20.");
}

export function axesOf(sets: readonly string[], seeds?: string, more: readonly Axis[] = []): Axis[] {
  const given = sets.map((set) => ({
    key: parseOverride(set).key,
    values: valuesOf(`--set ${set}`, set.slice(set.indexOf("=") + 1)),
  }));
  const axes = [...given, ...more, ...(seeds === undefined ? [] : [seedAxis(seeds)])];
  const keys = axes.map(({ key }) => key.toLowerCase());
  const twice = axes.find((_, index) => keys.indexOf(keys[index]) < index);
  if (twice) throw new UsageError(`${twice.key} is given twice`, `List its values once: --set ${twice.key}=a,b.`);
  if (axes.length === 0) throw new UsageError("there is nothing to sweep", "Give --set key=a,b,c or --seeds N.");
  if (axes.reduce((runs, { values }) => runs * values.length, 1) > MAX_RUNS) throw tooMany("the grid has");
  return axes;
}

/** Every combination, with the last axis running fastest. */
export function pointsOf(axes: readonly Axis[]): Point[] {
  return axes.reduce<Point[]>(
    (points, { key, values }) => points.flatMap((point) => values.map((value) => [...point, { key, value }])),
    [[]],
  );
}
