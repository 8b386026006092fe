import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { warnings } from "../../../../test/warnings.ts";
import { compileSelection, Random } from "../index.ts";
import { cells, frameOf, lipidFrame, lipids } from "./testing/systems.ts";

const pick = (text, header = lipids, frame = lipidFrame()) => [...compileSelection(text, header).select(frame)];

describe("forms", () => {
  it.each([
    ["select ion", [10]],
    ["DMPC and 1", [5, 6, 7, 8, 9]],
    ["C*", [1, 2, 3, 6, 7, 8]],
    ["CH[3-9]", [3, 8]],
    ["P?4, Na+", [0, 5, 10]],
    ['"Na+"', [10]],
    ["DMPC.CH3", [3, 8]],
    ["DMPC.2", [2, 7]],
    ["DMPC.4", [4, 9]],
    ["DMPC_RB_0", [4, 9]],
    ["DMPC_RB_0.CH2", [1, 6]],
    ["DMPC.DMPC_RB_*.*", [0, 1, 5, 6]],
    ["1 to 2", [5, 6, 7, 8, 9]],
    ["none", []],
    ["define head PO4 or Na+; select head and not 0", [5, 10]],
    ["define a PO4\ndefine b a | CH3\nSELECT b && 0", [0, 3]],
    ["mass > 16 and charge < -2", [0, 4, 5, 9]],
    ["charge == 1", [10]],
    ["atomno = 4", [5]],
    ["z>=13", [5, 9, 10]],
    ["r < 1.5", [2]],
    ["wrappedz < 0 and not DMPC", [10]],
    ["within(1.5, Na+)", [2, 10]],
    ["ion or PO4 and 0", [0, 10]],
    ["!DMPC | CH3 & 1", [8, 10]],
    ["(ion or PO4) and 0", [0]],
  ])("%s", (text, expected) => expect(pick(text)).toEqual(expected));
});

describe("errors", () => {
  it.each([
    ["select PO4 and", /column 15: expected a name/],
    ["select (PO4", /column 12: expected "and", "or" or "\)"/],
    ["PO4 CH2", /column 5.*\n {4}PO4 CH2\n {8}\^/],
    ["PO4)", /never opened/],
    ["z > high", /column 5: expected a number/],
    ["z > 2,5", /decimal comma/],
    ["within(-1, PO4)", /not negative/],
    ["masss > 2", /Did you mean "mass"/],
    ["type = 1", /gives no type/],
    ["alphahull(0)", /a radius above 0/],
    ["", /expected a selection/],
    ["P04", /can never match.*\n.*"PO4".*DMPC, PO4, CH2, CH3, DMPC_RB_0, ion, Na\+/],
    ["z > 0 and PO4 and CH2", /can never match/],
    ["within(3, 7)", /can never match.*\n.*0 to 2/],
    ["ion and 0", /can never match/],
    [`${"(".repeat(5000)}all`, /nested more than 100/],
    [`define a all;${"define a not a;".repeat(5000)}a`, /nested more than 100/],
  ])("%#", (text, message) => expect(() => pick(text)).toThrow(message));

  it("warns of an unknown name beside a known one", () => {
    const told = warnings();
    expect(pick("ion or K+")).toEqual([10]);
    expect(told).toEqual([expect.stringContaining('nothing is named "K+"')]);
  });

  it("works out a set once, however often it is used", () => {
    expect(pick(`define a ion;${"define a a or a;".repeat(90)}a`)).toEqual([10]);
  });
});

describe("over frames", () => {
  it("keeps a fixed selection and follows a moving one", () => {
    const [fixed, moving] = ["CH3", "CH3 and z > 5"].map((text) => compileSelection(text, lipids));
    expect([fixed.dynamic, moving.dynamic]).toEqual([false, true]);
    const later = lipidFrame([9, 9, 9, 0, 0, 0, 0]);
    expect(fixed.select(lipidFrame())).toBe(fixed.select(later));
    expect([lipidFrame(), later].map((frame) => [...moving.select(frame)])).toEqual([[8], [3]]);
  });

  it("follows cells that divide and die", () => {
    const dark = compileSelection("type = 5 and volume > 2", cells);
    const frame = (types) =>
      frameOf(Array(3 * types.length).fill(0), null, {
        type: Uint8Array.from(types),
        volume: Float64Array.from(types, () => 3),
      });
    expect([[0, 1], [1, 0, 1], []].map((types) => [...dark.select(frame(types))])).toEqual([[1], [0, 2], []]);
  });

  it("finds what a search over all images finds, whichever axes repeat", () => {
    const box = [10, 0, 0, 7, 9, 0, -4, 5, 8];
    const flags = fc.tuple(fc.boolean(), fc.boolean(), fc.boolean());
    const property = fc.property(fc.nat(), flags, fc.integer({ min: 0, max: 70 }), (seed, periodic, tenths) => {
      const random = new Random(seed);
      const p = Array.from({ length: 90 }, () => 14 * random.uniform());
      const [as, bs, cs] = periodic.map((repeats) => (repeats ? [-5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5] : [0]));
      const shifts = as.flatMap((a) =>
        bs.flatMap((b) => cs.map((c) => [0, 1, 2].map((k) => a * box[k] + b * box[3 + k] + c * box[6 + k]))),
      );
      const near = (i, j) =>
        shifts.some(
          (s) =>
            (p[3 * i] - p[j] + s[0]) ** 2 +
              (p[3 * i + 1] - p[j + 1] + s[1]) ** 2 +
              (p[3 * i + 2] - p[j + 2] + s[2]) ** 2 <=
            (tenths / 10) ** 2,
        );
      const expected = [...Array(30).keys()].filter((i) => near(i, 0) || near(i, 3));
      const frame = frameOf(p, periodic.includes(true) ? box : null);
      expect(pick(`within(${tenths / 10}, 0 to 2)`, { ...cells, periodic }, frame)).toEqual(expected);
    });
    fc.assert(property);
  });
});
