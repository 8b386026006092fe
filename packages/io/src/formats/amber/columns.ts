import { InputError, parseNumber } from "@simpipe/core";
import type { Scanner } from "../text/scanner.ts";

/** AMBER's unit of velocity, Å per 1/20.455 ps, in Å/fs. */
export const AMBER_VELOCITY = 20.455e-3;

/** Fortran's fields may run together. */
export function fixedFields(line: string, width: number): string[] {
  const count = Math.ceil(line.length / width);
  return Array.from({ length: count }, (_, k) => line.slice(k * width, (k + 1) * width).trim());
}

/** The numbers of the line that the cursor is in. It stays there. */
export function fixedNumbers(scanner: Scanner, width: number): number[] {
  const line = scanner.wholeLine();
  const { place } = scanner;
  if (line.length % width !== 0) {
    const problem = `the line does not consist of numbers of ${width} columns each`;
    throw new InputError(place, problem, "Check that the file is whole, and that its blanks are unchanged.");
  }
  return fixedFields(line, width).map((field) => parseNumber(field, place, "a coordinate"));
}
