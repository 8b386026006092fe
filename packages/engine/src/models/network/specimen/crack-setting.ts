import { InputError, type Option, type Place, parseNumber, quote } from "@simpipe/core";

/** An ellipse: its centre, its semi-axes (µm), and the angle of the first to x (degrees). */
export type Crack = readonly [x: number, y: number, a1: number, a2: number, angle: number];

function parseCrack(text: string, place: Place): Crack {
  // Among numbers that spaces part, a comma without one is a decimal comma.
  const words = text.split(/\s/.test(text) ? /,?\s+/ : ",");
  const [x, y, a1, a2, angle = 0] = words.map((word) => parseNumber(word, place, "a number of the crack"));
  if (words.length <= 5 && a1 > 0 && a2 > 0) return [x, y, a1, a2, angle];
  throw new InputError(
    place,
    `the crack ${quote(text)} is not an ellipse`,
    "Write x and y of its centre, two semi-axes above 0, and an angle in degrees: crack = 250 50 40 8 30",
  );
}

export const crackSetting: Option<readonly Crack[]> = {
  kind: "text",
  describe: "An elliptical crack: x y a1 a2 angle",
  default: [],
  parse: (text, name, place = { file: name }) =>
    /^none$/i.test(text) ? [] : text.split(";").map((each) => parseCrack(each.trim(), place)),
};
