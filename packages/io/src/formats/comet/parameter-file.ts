import { InputError, LIMITS, type Place, quote } from "@simpipe/core";

/** A line of Comet's parameter file. What the key means is the model's business. */
export interface CometParameter {
  readonly key: string;
  readonly text: string;
  readonly place: Place;
}

/** A key and its value. An equals sign, which Comet does not know, may stand between them. */
const KEY_AND_VALUE = /^([^\s=]+)\s*=?\s*(\S*)\s*(\S*)/;

/** A number with a space in it, such as "100 000", "1. 25" or "3 e-2". */
const SPLIT_NUMBER = /^[+-]?(?:\d{1,3} \d{3}(?:\.\d*)?$|\d+[.,] \d|\d+ [.,]\d|[\d.]+ [ed][+-]?\d+$)/i;

function parseLine(line: string, place: Place): CometParameter[] {
  if (line.length > LIMITS.lineBytes) {
    throw new InputError(place, "the line is far too long", "Check that this is Comet's parameter file.");
  }
  const content = line.split(/#|\/\//, 1)[0].trim();
  if (!content) return [];
  const [, key = "", text, next] = KEY_AND_VALUE.exec(content) ?? [];
  if (!/^[a-z]\w*$/i.test(key)) {
    throw new InputError(place, `${quote(content)} is not a parameter`, "Write KEY value, or start a comment with #.");
  }
  // Comet skips whatever follows the value, but the start of a number must not pass for all of it.
  const both = `${text} ${next}`;
  return [{ key, text: SPLIT_NUMBER.test(both) ? both : text, place }];
}

/** The parameters of a `cometparams.ini`, in the order of the file. */
export function parseCometParameters(text: string, file: string): CometParameter[] {
  return text.split("\n").flatMap((line, index) => parseLine(line, { file, line: index + 1 }));
}
