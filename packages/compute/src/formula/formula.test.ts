import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { defaultBackend, Lanes } from "../code/index.ts";
import { KernelPool } from "../kernel-pool.ts";
import {
  Compiler,
  derivative,
  evaluate,
  formula,
  polynomialFit,
  splineExpression,
  splineThrough,
  splineValue,
  variable,
} from "./index.ts";

const pool = new KernelPool(1, defaultBackend());
const x = variable();

/** The expression at one value of x, by compiled SIMD code. Lane 0 takes case 1 of any table. */
function compiled(expression, value, precision) {
  const lanes = new Lanes(pool, precision, 2);
  const compiler = new Compiler(lanes, () => lanes.writer.integer(lanes.recordBytes));
  const out = lanes.table(new Float64Array(lanes.count));
  compiler.bind(x, lanes.constant(value));
  lanes.store({ offset: out.byteOffset }, compiler.compile(expression));
  pool.compile(lanes.program())();
  return out[0];
}

const CASES = [
  ["2 - 3 * x^2 / (1 + x)", (v) => 2 - (3 * v * v) / (1 + v)],
  ["-x^2 + 2^3^0.5", (v) => -(v * v) + 2 ** Math.sqrt(3)],
  ["4 * ((1.2 / x)^12 - (1.2 / x)^6) + 2", (v) => 4 * ((1.2 / v) ** 12 - (1.2 / v) ** 6) + 2],
  ["sqrt(5 - x) * x^-1.75", (v) => Math.sqrt(5 - v) * v ** -1.75],
  ["sqrt((x - 9)^2)", (v) => 9 - v],
  ["exp(-1.5 * (x - 2)) + log(x) + 1", (v) => Math.exp(-1.5 * (v - 2)) + Math.log(v) + 1],
  ["x^2.3 + 3^x", (v) => v ** 2.3 + 3 ** v],
  ["min(x, 2.005)^2 + max(1.505, x)", (v) => Math.min(v, 2.005) ** 2 + Math.max(1.505, v)],
  ["(20 / (20 * x))^30 + 1", (v) => v ** -30 + 1],
];
const points = fc.noBias(fc.integer({ min: 80, max: 400 })).map((n) => Math.fround(n / 100));

describe.each(CASES)("%s", (text, direct) => {
  const expression = formula(text, { x });

  test("has JavaScript's value, and the slope of finite differences", () => {
    fc.assert(
      fc.property(points, (v) => {
        expect(evaluate(expression, [[x, v]]) / direct(v)).toBeCloseTo(1, 10);
        const slope = (direct(v + 1e-6) - direct(v - 1e-6)) / 2e-6;
        expect(Math.abs(evaluate(derivative(expression, x), [[x, v]]) - slope)).toBeLessThan(
          1e-6 * (1 + Math.abs(slope)),
        );
      }),
    );
  });

  test.each([
    ["double", 1e-13],
    ["mixed", 5e-6],
  ])("compiles in %s", (precision, tolerance) => {
    for (const v of [0.875, 1.75, 3.5])
      expect(Math.abs(compiled(expression, v, precision) / direct(v) - 1)).toBeLessThan(tolerance);
  });
});

test("a parameter may have a value for each case, in an exponent too", () => {
  const expression = formula("a * (b / x)^n + c + d * x", { x, a: [1, 2], b: [3, 4], n: [2, 3], c: [0, 5], d: [1, 7] });
  for (const precision of ["double", "mixed"])
    expect(compiled(expression, 2, precision)).toBeCloseTo(2 * 8 + 5 + 14, 4);
});

test("a spline reproduces a cubic, with its slope", () => {
  const cubic = (v) => 1 + v - 2 * v * v + 0.3 * v ** 3;
  const spline = splineThrough(
    Array.from({ length: 9 }, (_, k) => cubic(k / 2)),
    0.5,
  );
  const expression = splineExpression([splineThrough([0, 1], 1), spline], x);
  expect(splineValue(spline, 0.2)).toBeCloseTo(cubic(0.2), 12);
  expect(compiled(expression, 3.75, "double")).toBeCloseTo(cubic(3.75), 12);
  expect(compiled(derivative(expression, x), 1.25, "mixed")).toBeCloseTo(1 - 5 + 0.9 * 1.25 ** 2, 5);
});

test.each([3, 100])("a polynomial follows exp(−x) up to %d", (end) => {
  const fit = polynomialFit((v) => Math.exp(-v), end, 1e-7)(x);
  for (const v of [0, 0.5, 2, end]) expect(Math.abs(compiled(fit, v, "mixed") - Math.exp(-v))).toBeLessThan(1e-5);
});

test.each([
  ["x +", /ends early/],
  ["sigm * x", /Did you mean "sigma"/],
  ["(x", /where \) belongs/],
  ["x x", /where an operator belongs/],
  [`${"(".repeat(500)}x`, /nested/],
])("a faulty formula is explained (%#)", (text, message) => {
  expect(() => formula(text, { x, sigma: 1 })).toThrow(message);
});
