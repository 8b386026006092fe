// OpenMD's .hydro file: JSON with the resistance tensor of each kind of rigid body, for Langevin dynamics.
import { InputError, type NamedResistance, quote, sameName, type Tensor6, tryNumber, type Vec3 } from "@simpipe/core";
import { readText } from "../../bytes/text.ts";
import { isNumbers, isObject } from "../dump/validate.ts";

const ROOT_KEY = "OpenMD-Hydro";
const REMEDY = "Make the file again with the hydro command.";
const STRING_OR_WORD = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|[^\s"[\]{}:,]+/g;

/** A whole entry, with OpenMD's keys. */
export interface HydroProperties extends NamedResistance {
  readonly viscosity: number;
  readonly temperature: number;
  readonly centerOfDiffusion: Vec3;
  /** At the centre of diffusion: Å²/fs for translation, Å/fs for the coupling and 1/fs for rotation. */
  readonly diffusionTensor: Tensor6;
  /** The root mean square of `momentsOfPitch`, in Å per radian. */
  readonly pitch: number;
  readonly centerOfPitch: Vec3;
  readonly momentsOfPitch: Vec3;
  readonly pitchAxes: readonly Vec3[];
}

/** The value under a key in any letter case. */
function field(object: unknown, key: string): unknown {
  return isObject(object) ? Object.entries(object).findLast(([each]) => sameName(each, key))?.[1] : undefined;
}

function toResistance(entry: unknown, index: number, file: string): NamedResistance {
  const [name, viscosity, centre, rows] = ["name", "viscosity", "centerOfResistance", "resistanceTensor"].map((key) =>
    field(entry, key),
  );
  if (typeof name !== "string") throw new InputError({ file }, `entry ${index + 1} has no "name"`, REMEDY);
  const refuse = (problem: string): InputError => new InputError({ file }, `in ${quote(name)}, ${problem}`, REMEDY);
  if (!isNumbers(centre, 3)) throw refuse('"centerOfResistance" is not three numbers');
  if (!Array.isArray(rows) || rows.length !== 6 || !rows.every((row) => isNumbers(row, 6))) {
    throw refuse('"resistanceTensor" is not six rows of six numbers');
  }
  if (rows.some((row, i) => row[i] < 0)) throw refuse('"resistanceTensor" has a negative drag');
  if (viscosity !== undefined && !(typeof viscosity === "number" && viscosity >= 0)) {
    throw refuse('"viscosity" is not a number of at least 0');
  }
  return { name, viscosity, centerOfResistance: centre as Vec3, resistanceTensor: rows };
}

/** Numbers that JSON would not take, such as 1.0D-3 or .5, are spelt its way first. */
function parseJson(given: string, file: string): unknown {
  const text = given.replace(STRING_OR_WORD, (word) => String(tryNumber(word) ?? word));
  try {
    return JSON.parse(text);
  } catch (error) {
    const at = /position (\d+)/.exec((error as Error).message)?.[1];
    const place = { file, line: at === undefined ? undefined : text.slice(0, Number(at)).split("\n").length };
    if (/^\d,\d$/.test(text.slice(Number(at) - 2, Number(at) + 1))) {
      throw new InputError(place, "this number has a decimal comma", "Write a decimal point.");
    }
    throw new InputError(place, "this is not valid JSON", REMEDY);
  }
}

export function parseHydro(text: string, file: string): NamedResistance[] {
  const entries = field(parseJson(text, file), ROOT_KEY);
  if (!Array.isArray(entries)) throw new InputError({ file }, `it has no "${ROOT_KEY}" list`, REMEDY);
  return entries.map((entry, index) => toResistance(entry, index, file));
}

export function readHydro(path: string): NamedResistance[] {
  return parseHydro(readText(path), path);
}

/** Every digit is kept, and each row of numbers stands on a line. */
export function formatHydro(entries: readonly HydroProperties[]): string {
  const json = JSON.stringify({ [ROOT_KEY]: entries }, undefined, 2);
  return `${json.replace(/\[\n[-+\d.e,\s]+\]/g, (row) => `[${row.slice(1, -1).trim().replace(/\s+/g, " ")}]`)}\n`;
}
