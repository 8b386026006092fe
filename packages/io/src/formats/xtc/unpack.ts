import { BitReader } from "./bits.ts";
import { fullLayout, type Packed, stepRange } from "./layout.ts";

/** The positions, for a grid of this `spacing`. Undefined if the bits do not describe `atoms` atoms. */
export function unpack(packed: Packed, atoms: number, spacing: number): Float64Array | undefined {
  const { lowest, bytes } = packed;
  const { ranges, bits, axisBits } = fullLayout(packed);
  // An atom takes two bits or more, which bounds what a wrong count can allocate.
  if (ranges.some((range) => range < 1) || atoms > 4 * bytes.length) return undefined;
  const stream = new BitReader(bytes);
  const position = new Float64Array(3 * atoms);
  const triple = new Float64Array(3);
  const [xLow, yLow, zLow] = lowest;
  let { stepBits } = packed;
  let steps = 0;
  for (let atom = 0; atom < atoms; atom += steps + 1) {
    if (axisBits) for (let axis = 0; axis < 3; axis++) triple[axis] = stream.many(axisBits[axis]);
    else stream.triple(bits, ranges[1], ranges[2], triple);
    if (triple[0] >= ranges[0]) return undefined;
    let change = 0;
    if (stream.few(1) === 1) {
      const code = stream.few(5);
      steps = Math.floor(code / 3);
      change = (code % 3) - 1;
    }
    const range = stepRange(stepBits);
    if (atom + steps >= atoms || (steps > 0 && range === 0)) return undefined;
    let x = triple[0] + xLow;
    let y = triple[1] + yLow;
    let z = triple[2] + zLow;
    const full = 3 * (steps > 0 ? atom + 1 : atom);
    position[full] = x * spacing;
    position[full + 1] = y * spacing;
    position[full + 2] = z * spacing;
    const middle = range >> 1;
    for (let step = 0; step < steps; step++) {
      stream.triple(stepBits, range, range, triple);
      x += triple[0] - middle;
      y += triple[1] - middle;
      z += triple[2] - middle;
      const at = 3 * (step === 0 ? atom : atom + step + 1);
      position[at] = x * spacing;
      position[at + 1] = y * spacing;
      position[at + 2] = z * spacing;
    }
    stepBits += change;
  }
  return Math.ceil(stream.at / 8) === bytes.length ? position : undefined;
}
