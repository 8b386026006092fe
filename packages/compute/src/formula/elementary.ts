// exp and log on SIMD lanes, to the precision of the lanes. No back end has an instruction for either.
import type { Lanes, Value } from "../code/index.ts";

interface Format {
  readonly mantissaBits: number;
  readonly bias: number;
  readonly expTerms: number;
  readonly logTerms: number;
}

function formatOf(lanes: Lanes): Format {
  return lanes.precision === "mixed"
    ? { mantissaBits: 23, bias: 127, expTerms: 8, logTerms: 5 }
    : { mantissaBits: 52, bias: 1023, expTerms: 14, logTerms: 11 };
}

function horner(lanes: Lanes, x: Value, coefficients: readonly number[]): Value {
  const constants = coefficients.map((value) => lanes.constant(value));
  return constants.reduceRight((higher, constant) => lanes.op("add", lanes.op("multiply", higher, x), constant));
}

/** Adding 2^mantissaBits to a small whole number leaves it in the low bits. */
export function toLowBits(lanes: Lanes, whole: Value, offset = 0): Value {
  return lanes.op("add", whole, lanes.constant(2 ** formatOf(lanes).mantissaBits + offset));
}

function powerOfTwo(lanes: Lanes, whole: Value): Value {
  const { mantissaBits, bias } = formatOf(lanes);
  return lanes.shift("shiftLeft", toLowBits(lanes, whole, bias), mantissaBits);
}

/** eˣ = 2ⁿ e^f with |f| ≤ ½ ln 2, by Taylor's series. x is held to ±80, within the range of single precision. */
export function exponential(lanes: Lanes, unbounded: Value): Value {
  const x = lanes.op("min", lanes.op("max", unbounded, lanes.constant(-80)), lanes.constant(80));
  const n = lanes.op("nearest", lanes.op("multiply", x, lanes.constant(Math.LOG2E)));
  const f = lanes.op("subtract", x, lanes.op("multiply", n, lanes.constant(Math.LN2)));
  const series = [1];
  for (let k = 1; k < formatOf(lanes).expTerms; k++) series.push(series[k - 1] / k);
  return lanes.op("multiply", horner(lanes, f, series), powerOfTwo(lanes, n));
}

/** ln x = n ln 2 + 2 artanh((m − 1)/(m + 1)), where x = 2ⁿ m and 1/√2 ≤ m < √2. */
export function logarithm(lanes: Lanes, x: Value): Value {
  const { mantissaBits, bias, logTerms } = formatOf(lanes);
  const biased = lanes.shift("shiftRight", lanes.op("multiply", x, lanes.constant(Math.SQRT2)), mantissaBits);
  const n = lanes.op(
    "subtract",
    lanes.op("or", biased, lanes.constant(2 ** mantissaBits)),
    lanes.constant(2 ** mantissaBits + bias),
  );
  const scale = powerOfTwo(lanes, n);
  const z = lanes.op("divide", lanes.op("subtract", x, scale), lanes.op("add", x, scale));
  const series = horner(
    lanes,
    lanes.op("multiply", z, z),
    Array.from({ length: logTerms }, (_, k) => 2 / (2 * k + 1)),
  );
  return lanes.op("add", lanes.op("multiply", n, lanes.constant(Math.LN2)), lanes.op("multiply", z, series));
}
