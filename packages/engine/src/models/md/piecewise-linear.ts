import { InputError, type Option, type Place, parseNumber, quote } from "@simpipe/core";

/** A value at rising times, in fs. */
export interface Corners {
  readonly times: readonly number[];
  readonly values: readonly number[];
}

/** Linear between the corners, and constant before the first and after the last. */
export function valueAt({ times, values }: Corners, time: number): number {
  const next = times.findIndex((corner) => corner > time);
  if (next === 0) return values[0];
  if (next < 0) return values[values.length - 1];
  const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
  return values[next - 1] + share * (values[next] - values[next - 1]);
}

/** Times and values by turns, as in (0, 300, 5000, 400). A time that is given twice makes a jump. Empty text is none. */
export function cornersOption(summary: string, unit: string): Option<Corners | undefined> {
  const parse = (text: string, key: string, place: Place = { file: key }): Corners | undefined => {
    const numbers = text.match(/[^\s,()]+/g)?.map((word) => parseNumber(word, place, key));
    if (!numbers) return undefined;
    const remedy = `Write two or more times in fs, each followed by its value in ${unit}, as in (0, 300, 5000, 400).`;
    if (numbers.length < 4 || numbers.length % 2 !== 0) throw new InputError(place, `${key} is ${quote(text)}`, remedy);
    const times = numbers.filter((_, k) => k % 2 === 0);
    if (times[0] < 0 || times.some((time, k) => k > 0 && time < times[k - 1]) || times[times.length - 1] === 0) {
      throw new InputError(place, `the times of ${key}, ${times.join(", ")}, do not rise from 0 or later`, remedy);
    }
    return { times, values: numbers.filter((_, k) => k % 2 === 1) };
  };
  return { kind: "text", describe: summary, unit: `fs, ${unit}`, default: undefined, parse };
}
