// Reading what a dump holds for continuing a run. It may have been edited or damaged.
import { type Column, type DataObject, InputError, type Place } from "@simpipe/core";
import type { Assignment } from "../settings.ts";

/** A model is not told the name of the dump that it continues. */
export const DUMP: Place = { file: "the dump" };

export function checkSaved(holds: unknown, name: string): asserts holds {
  if (holds) return;
  throw new InputError(
    DUMP,
    `it cannot be continued: its "${name}" is missing or damaged`,
    "Continue from a dump as this version of simpipe run wrote it, or start again from the input.",
  );
}

/** Stored keywords as assignments, so that they are read and checked like any others. */
export function assignmentsOf(values: object, place = DUMP): Assignment[] {
  return Object.entries(values).flatMap(([key, value]) =>
    value === undefined ? [] : { key, text: String(value), place },
  );
}

/** An array of finite numbers, of the given length if there is one. */
export function savedArray(saved: DataObject, name: string, length?: number): Column {
  const value = saved[name];
  checkSaved(
    ArrayBuffer.isView(value) && value.length === (length ?? value.length) && value.every(Number.isFinite),
    name,
  );
  return value;
}

export function savedCount(saved: DataObject, name: string, most = 2 ** 31 - 1): number {
  const value = saved[name];
  checkSaved(typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= most, name);
  return value;
}
