import { InputError, type Place, quote } from "./errors.ts";

const DECIMAL = /^[+−-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+−-]?\d+)?$/;
const DECIMAL_COMMA = /^[+-]?\d+,\d+(?:[eEdD][+-]?\d+)?$/;
const THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** A finite decimal number, or undefined. It may have Fortran's 1.0D-3, or the − that is pasted from a paper. */
export function tryNumber(text: string): number | undefined {
  if (!DECIMAL.test(text)) return undefined;
  let value = Number(text);
  if (Number.isNaN(value)) value = Number(text.replace(/[dD]/, "e").replaceAll("−", "-"));
  return Number.isFinite(value) ? value : undefined;
}

/** Bad text never becomes 0 or NaN. `what` names the quantity, as in "the x position". */
export function parseNumber(text: string | undefined, place: Place, what: string): number {
  if (!text) throw new InputError(place, `${what} is missing`, "Add a number there.");
  const value = tryNumber(text);
  if (value !== undefined) return value;
  if (DECIMAL_COMMA.test(text)) {
    const asThousands = THOUSANDS.test(text) ? `, or ${text.replace(",", "")} if the comma groups thousands` : "";
    const remedy = `Write ${text.replace(",", ".")}${asThousands}.`;
    throw new InputError(place, `${what} is ${quote(text)}, with a decimal comma`, remedy);
  }
  throw new InputError(place, `${what} is ${quote(text)}, not a finite number`, "Write a number such as 12 or 1.5e-3.");
}

export function parseInteger(text: string | undefined, place: Place, what: string): number {
  const value = parseNumber(text, place, what);
  if (Number.isSafeInteger(value)) return value;
  throw new InputError(place, `${what} is ${text}, not a whole number`, "Write a whole number below 9e15.");
}

/** true, yes, on and 1, or their opposites, in any letter case. Anything else is undefined. */
export function tryFlag(text: string): boolean | undefined {
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  return /^(false|no|off|0)$/i.test(text) ? false : undefined;
}

export function parseFlag(text: string, place: Place, what: string): boolean {
  const flag = tryFlag(text);
  if (flag === undefined) throw new InputError(place, `${what} is ${quote(text)}`, "Write true or false.");
  return flag;
}
