import { type Box, boxVolume, type DataObject, type Frame, InputError, type Place, parseNumber } from "@simpipe/core";
import { findKeyword, type MetaData } from "../metadata/types.ts";

/** The part of a frame's `state` that OpenMD's files hold. */
export interface BathState extends DataObject {
  /** χ in 1/fs, and its integral over time. */
  readonly thermostat?: readonly number[];
  /** The strain rate η in 1/fs, as three groups of three. */
  readonly barostat?: readonly number[];
}

/** A snapshot, before it has a step number. */
export type Snapshot = Pick<Frame, "time" | "columns"> & { readonly box: Box; readonly state?: BathState };

/** Numbers between blanks, commas, semicolons and braces. */
export function numbersIn(text: string, place: Place, what: string, counts: readonly number[]): number[] {
  const words = text.match(/[^\s,;{}]+/g) ?? [];
  if (counts.includes(words.length)) return words.map((word) => parseNumber(word, place, `a value of ${what}`));
  const remedy = `It takes ${counts.join(" or ")}, written with decimal points and not decimal commas.`;
  throw new InputError(place, `${what} has ${words.length} values`, remedy);
}

export function checkedBox(box: Box, place: Place): Box {
  if (boxVolume(box) > 0 && boxVolume(box) < Infinity) return box;
  throw new InputError(place, "the box has no volume", "Give three lattice vectors that do not lie in one plane.");
}

/** The files store no step numbers. They follow from the time if dt is known, and otherwise count the frames. */
export function frameNumberer(metadata?: MetaData): (snapshot: Snapshot) => Frame {
  const dt = Number(findKeyword(metadata?.keywords ?? [], "dt")?.text);
  let index = 0;
  return (snapshot) => {
    const step = Math.round(snapshot.time / dt);
    return { step: Number.isSafeInteger(step) ? step : index++, stats: {}, ...snapshot };
  };
}
