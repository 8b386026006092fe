// Random programs on each back end, against plain JavaScript. Machine code checks no bounds, so every array has guards.
import { Random } from "@simpipe/core";
import { describe, expect, test } from "vitest";
import {
  Compiler,
  exp,
  floor,
  log,
  lookup,
  maximum,
  minimum,
  minus,
  over,
  plus,
  power,
  sealed,
  splineExpression,
  splineThrough,
  splineValue,
  times,
  variable,
  whenBelow,
} from "../formula/index.ts";
import { KernelPool } from "../kernel-pool.ts";
import { Lanes, MOST_LANES, obstacleToNative } from "./index.ts";

const BACKENDS = obstacleToNative() ? ["wasm"] : ["wasm", "native"];
const SEEDS = Number(process.env.FUZZ_RUNS ?? 25);
const RECORDS = 23;
const GUARD = 12345;
const CASES = [0.5, -0.25, 0.75];
const SPLINE = splineThrough([0.3, -0.2, 0.5, 0.1, 0.4], 0.5);
const pick = (random, choices) => choices[random.below(choices.length)];
const shrunk = (v) => v / (1 + v * v);

/** Each as an expression and as a function, of operands within ±1 and a case. All are continuous, and stay within ±1. */
const STEPS = [
  [(a, b) => times(0.5, plus(a, b)), (a, b) => (a + b) / 2],
  [(a, b) => times(0.5, minus(a, b)), (a, b) => (a - b) / 2],
  [(a, b) => times(a, b), (a, b) => a * b],
  [(a, b, c) => times(0.5, plus(times(a, b), c)), (a, b, c) => (a * b + c) / 2],
  [(a, b, c) => times(0.5, minus(c, times(a, b))), (a, b, c) => (c - a * b) / 2],
  [(a, b) => over(a, plus(2, b)), (a, b) => a / (2 + b)],
  [(a) => minus(power(plus(2, a), 0.5), 1), (a) => Math.sqrt(2 + a) - 1],
  [(a) => power(plus(2, a), -1.5), (a) => (2 + a) ** -1.5],
  [(a) => exp(minus(a, 1)), (a) => Math.exp(a - 1)],
  [(a) => times(0.9, log(plus(2, a))), (a) => 0.9 * Math.log(2 + a)],
  [(a, b) => minimum(a, b), Math.min],
  [(a, b) => maximum(a, b), Math.max],
  [(a, b) => whenBelow(a, b, times(0.5, minus(a, b))), (a, b) => (a < b ? (a - b) / 2 : 0)],
  [(a) => times(a, floor(plus(1.5, times(0.4, a)))), (a) => a],
  [(a) => times(a, CASES), (a, _b, _c, kind) => a * CASES[kind]],
  [(a) => splineExpression([SPLINE], plus(1, a)), (a) => splineValue(SPLINE, 1 + a)],
].map(([symbolic, plain]) => ({ symbolic, plain: plain.length === 2 ? (a, b) => plain(a, b) : plain }));

/** Steps that take operands from anywhere before them, and three sums of them all, so that many are alive at once. */
function randomFormula(random, inputs) {
  const steps = Array.from({ length: 1 + random.below(60) }, (_, n) => ({
    ...pick(random, STEPS),
    operands: [0, 1, 2].map(() => random.below(inputs.length + n)),
  }));
  const through = (values, apply) => {
    for (const step of steps)
      values.push(
        apply(
          step,
          step.operands.map((k) => values[k]),
        ),
      );
    return [0, 1, 2].map((k) => values.filter((_, n) => n % 3 === k).reverse());
  };
  return {
    expressions: through([...inputs], ({ symbolic }, operands) => sealed(symbolic(...operands))).map((all) =>
      plus(...all),
    ),
    valuesAt: (point, kind) =>
      through([...point], ({ plain }, operands) => plain(...operands, kind)).map((all) => all.reduce((a, b) => a + b)),
  };
}

describe.each(BACKENDS)("the %s back end", (backend) => {
  const pool = new KernelPool(1, backend);
  const guarded = (lanes, length) => {
    const whole = lanes.table(Array(length + 32).fill(GUARD));
    return { whole, inner: whole.subarray(16, 16 + length).fill(0) };
  };

  test.each([
    ["double", 1e-11],
    ["mixed", 2e-4],
  ])("sums random formulas over lists of any length in %s", (precision, tolerance) => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = new Random(seed);
      const lanes = new Lanes(pool, precision, 4);
      const { writer, recordBytes } = lanes;
      const inputs = [0, 1, 2, 3].map(() => variable());
      const { expressions, valuesAt } = randomFormula(random, inputs);
      const points = lanes.table(Array.from({ length: 4 * RECORDS }, () => shrunk(4 * random.uniform() - 2) * 2));
      const kinds = pool.heap.copyI32(
        Array.from({ length: 8 * RECORDS }, (_, n) => recordBytes * (Math.floor((4 * n) / recordBytes) % 3)),
      );
      const [scattered, reduced] = [RECORDS, 1].map((records) => guarded(lanes, 4 * records));
      const doubles = pool.heap.f64(4);

      const [, , first, end] = writer.parameters;
      const sums = [0, 1, 2].map(() => writer.variable(lanes.constant(0)));
      writer.forEach(first, end, 4 * lanes.count, (entry) => {
        const index = (lane) => writer.op("times", writer.loadInteger({ index: entry, offset: 4 * lane }), recordBytes);
        const compiler = new Compiler(lanes, (lane) =>
          writer.loadInteger({ index: index(lane), offset: kinds.byteOffset }),
        );
        const gathered = lanes.gather((lane) => ({ index: index(lane), offset: points.byteOffset }));
        for (const [k, input] of inputs.entries()) compiler.bind(input, gathered[k]);
        const weight = lanes.firstLanes(writer.op("minus", end, entry), 1);
        const values = expressions.map((each) => lanes.op("multiply", compiler.compile(each), weight));
        lanes.scatterAdd(
          (lane) => ({ base: writer.pointer(scattered.inner.byteOffset), index: index(lane), offset: 0 }),
          values,
        );
        for (const [k, value] of values.entries()) lanes.accumulate(sums[k], value);
      });
      lanes.reduceInto({ offset: reduced.inner.byteOffset }, sums, "subtractBlocks");
      lanes.addToDoubles({ offset: doubles.byteOffset }, sums[1]);

      const length = random.below(3 * MOST_LANES + 2);
      const list = pool.heap.copyI32(Array.from({ length: length + MOST_LANES }, () => random.below(RECORDS)));
      pool.compile(lanes.program())(list, list.byteOffset + 4 * length);

      const expected = new Float64Array(4 * RECORDS);
      const totals = [0, 0, 0];
      for (const record of list.subarray(0, length)) {
        for (const [k, value] of valuesAt(points.subarray(4 * record, 4 * record + 4), record % 3).entries()) {
          expected[4 * record + k] += value;
          totals[k] += value;
        }
      }
      const errors = [
        ...expected.map((value, n) => (n % 4 === 3 ? 0 : value - scattered.inner[n])),
        ...totals.map((total, k) => total + reduced.inner[k]),
        totals[1] - doubles.reduce((a, b) => a + b),
      ];
      expect(Math.max(...errors.map(Math.abs)), `seed ${seed}`).toBeLessThan(tolerance);
      for (const { whole } of [scattered, reduced])
        expect([...whole.subarray(0, 16), ...whole.subarray(-16)]).toEqual(Array(32).fill(GUARD));
    }
  });

  test("works out random integers in nested loops, with more of them alive than there are registers", () => {
    const plain = {
      plus: (a, b) => (a + b) >>> 0,
      minus: (a, b) => (a - b) >>> 0,
      times: (a, b) => Math.imul(a, b) >>> 0,
      quotient: (a, b) => Math.floor(a / b),
      least: Math.min,
    };
    for (let seed = 0; seed < 4 * SEEDS; seed++) {
      const random = new Random(seed);
      const steps = Array.from({ length: 1 + random.below(40) }, (_, n) => {
        const op = pick(random, Object.keys(plain));
        const constant = op === "quotient" || random.below(3) === 0 ? pick(random, [1, 2, 3, 16, 1000003, 2 ** 31]) : 0;
        return { op, a: random.below(4 + n), b: random.below(4 + n), constant };
      });
      const through = (values, apply) => {
        for (const { op, a, b, constant } of steps) values.push(apply(op, values[a], constant || values[b]));
        return values;
      };
      const given = [random.below(2 ** 31) * 2 + 1, random.below(5)];
      const lanes = new Lanes(pool, "mixed", 4);
      const { writer } = lanes;
      const out = pool.heap.i32(4 + steps.length);
      const sums = [...out].map(() => writer.variable(0));
      writer.forEach(0, writer.parameters[3], 1, (i) =>
        writer.forEach(i, 5, 2, (j) => {
          const values = through([...writer.parameters.slice(2), i, j], (op, a, b) => writer.op(op, a, b));
          for (const [k, value] of values.entries()) writer.assign(sums[k], "plus", sums[k], value);
        }),
      );
      for (const [k, sum] of sums.entries()) writer.storeInteger({ offset: out.byteOffset + 4 * k }, sum);
      pool.compile(lanes.program())(...given);

      const expected = new Int32Array(out.length);
      for (let i = 0; i < given[1]; i++) {
        for (let j = i; j < 5; j += 2)
          for (const [k, value] of through([...given, i, j], (op, a, b) => plain[op](a, b)).entries())
            expected[k] += value;
      }
      expect([...out], `seed ${seed}`).toEqual([...expected]);
    }
  });

  test.each(["double", "mixed"])("a table is read within its bounds whatever the row, in %s", (precision) => {
    const lanes = new Lanes(pool, precision, 2);
    const compiler = new Compiler(lanes, () => lanes.writer.integer(0));
    const x = variable();
    const values = lanes.table(Array(lanes.count));
    compiler.bind(x, lanes.reload({ offset: values.byteOffset }));
    const rows = Float64Array.of(7, 0, 0, 0, 7, 0, 0, 0);
    lanes.store({ offset: values.byteOffset }, compiler.compile(lookup(rows, x, 0)));
    const kernel = pool.compile(lanes.program());
    for (const row of [Number.NaN, Infinity, -Infinity, -1, 2, 1e6, 3e38, -1e300]) {
      values.fill(row);
      kernel();
      expect([...values]).toEqual(Array(lanes.count).fill(7));
    }
  });

  test("reaches arrays beyond 2 GB", () => {
    const large = new KernelPool(1, backend);
    large.heap.u8(2 ** 31);
    const lanes = new Lanes(large, "double", 3);
    const values = lanes.table([1, 2, 3, 4]);
    const doubled = lanes.op("multiply", lanes.reload({ offset: values.byteOffset }), lanes.constant(2));
    lanes.store({ index: lanes.writer.parameters[2], offset: 0 }, doubled);
    large.compile(lanes.program())(values);
    expect([...values.subarray(0, 2)]).toEqual([2, 4]);
  });
});
