import fc from "fast-check";
import { expect, test } from "vitest";
import { blockError, guessElement, mean, parseInteger, parseNumber, Random, suggest, tryNumber } from "./index.ts";

const place = { file: "a.omd", line: 3 };

test("every finite number reads back, also in Fortran's spelling", () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(tryNumber(value.toExponential().replace("e", "D")) + 0).toBe(value + 0);
    }),
  );
});

test("a typeset minus sign is a minus", () => expect(tryNumber("−2.5e−1")).toBe(-0.25));

test.each(["", " ", "0x10", "1e", "1.2.3", "NaN", "Infinity", "1e999", "12abc", "--1"])(
  "%j is not a number",
  (text) => {
    expect(() => parseNumber(text, place, "dt")).toThrow(/^a\.omd:3: dt is/);
  },
);

test("messages name a decimal comma, a fraction and the nearest name", () => {
  expect(() => parseNumber("1,5", place, "dt")).toThrow(/decimal comma\n {2}Write 1\.5/);
  expect(() => parseNumber("1,000", place, "dt")).toThrow(/Write 1\.000, or 1000 if/);
  expect(() => parseInteger("2.5", place, "nMol")).toThrow(/not a whole number/);
  expect(suggest("cutofRadius", ["dt", "cutoffRadius"])).toBe('Did you mean "cutoffRadius"?');
  expect(suggest("zzz", ["dt", "seed"])).toBe("The choices are: dt, seed.");
});

test("the generator is xoshiro128**, and goes on from its state", () => {
  const random = new Random(0);
  random.state = [1, 2, 3, 4];
  // rotl(2 × 5, 7) × 9, and what the recurrence gives next.
  expect([random.uint32(), random.uint32(), random.uint32()]).toEqual([11520, 0, 5927040]);
  const copy = new Random(9);
  copy.state = random.state;
  expect(copy.gaussian()).toBe(random.gaussian());
});

test("the first draws of neighbouring streams are standard normal", () => {
  const draws = Array.from({ length: 40000 }, (_, stream) => new Random(1, stream).gaussian());
  expect(Math.abs(mean(draws))).toBeLessThan(0.02);
  expect(mean(draws.map((x) => x * x))).toBeCloseTo(1, 1);
  expect(Math.abs(mean(draws.slice(1).map((x, i) => x * draws[i])))).toBeLessThan(0.02);
});

test("the block error is the standard error of the blocks' means", () => {
  expect(blockError([1, 1, 2, 2, 6, 6], 3)).toBeCloseTo(Math.sqrt(7 / 3), 12);
});

test.each([
  [["O_SPCE", "OW"], 15.9994, "O"],
  [["CH2"], 14.03, "C"],
  [["Na+"], 22.99, "Na"],
  [["CA"], 12.01, "C"],
  [["CA"], 40.08, "Ca"],
  [["HO"], 1.008, "H"],
  [["st"], 28.09, "Si"],
  [["EP_TIP4P"], 0, "X"],
  [["Rod"], 48.48, "X"],
  [["CL-"], undefined, "Cl"],
])("%j of mass %s is %s", (names, mass, element) => {
  expect(guessElement(names, mass)).toBe(element);
});
