// i-PI's comment line: "# CELL(abcABC): a b c α β γ Step: 10 Bead: 0 positions{atomic_unit} cell{atomic_unit}".
import { type Box, InputError, type Place, parseNumber, quote, sizeOfUnit, tryNumber } from "@simpipe/core";
import { boxOfCell, cosineOfDegrees } from "../unit-cell.ts";

const LENGTH_UNITS = new Map(Object.entries({ atomic_unit: "bohr", angstrom: "Å", nanometer: "nm", meter: "m" }));

export interface IpiComment {
  /** In the unit of the positions. */
  readonly box: Box | null;
  readonly step?: number;
  /** Early versions state none. */
  readonly lengthUnit?: string;
}

function lengthUnitOf(written: string | undefined, place: Place): string | undefined {
  if (written === undefined || LENGTH_UNITS.has(written)) return LENGTH_UNITS.get(written ?? "");
  throw new InputError(place, `the unit ${quote(written)} is unknown`, "Have i-PI write angstrom or atomic_unit.");
}

export function ipiComment(text: string, place: Place): IpiComment | undefined {
  const cell = /CELL[([{]abcABC[)\]}]:(.*)/.exec(text)?.[1].trim().split(/\s+/);
  if (!cell) return undefined;
  const [, quantity = "positions", written] = /\b(?!cell\{)(\w+)\{(\w+)\}/.exec(text) ?? [];
  if (!["positions", "x_centroid"].includes(quantity)) {
    throw new InputError(place, `the rows hold i-PI's ${quantity}, not positions`, "Use its file of positions.");
  }
  const lengthUnit = lengthUnitOf(written, place);
  const cellUnit = lengthUnitOf(/\bcell\{(\w+)\}/.exec(text)?.[1], place);
  const factor = lengthUnit && cellUnit ? sizeOfUnit(cellUnit) / sizeOfUnit(lengthUnit) : 1;
  const number = (k: number): number => parseNumber(cell[k], place, "a value of the cell");
  const [a, b, c] = [0, 1, 2].map((k) => factor * number(k));
  const [alpha, beta, gamma] = [3, 4, 5].map((k) => cosineOfDegrees(number(k)));
  return {
    box: boxOfCell({ lengths: [a, b, c], cosines: [alpha, beta, gamma] }),
    step: tryNumber(/\bStep:\s*(\d+)/.exec(text)?.[1] ?? ""),
    lengthUnit,
  };
}
