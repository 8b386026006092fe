// AssemblyScript: normal deviates that depend on a key alone, by Marsaglia and Tsang's ziggurat.
import { f64At, setF64 } from "../../../../../compute/src/memory.as";

// SplitMix64's constants, in halves.
export const GOLDEN = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
const FIRST_FACTOR = (u64(0xbf58476d) << 32) | 0x1ce4e5b9;
const SECOND_FACTOR = (u64(0x94d049bb) << 32) | 0x133111eb;
const LAYERS = 128;

/** The finaliser of SplitMix64. */
export function scatter(value: u64): u64 {
  let h = (value ^ (value >> 30)) * FIRST_FACTOR;
  h = (h ^ (h >> 27)) * SECOND_FACTOR;
  return h ^ (h >> 31);
}

/** In (0, 1). */
function uniformOf(bits: u32): f64 {
  return (f64(bits) + 0.5) / 4294967296.0;
}

function bell(x: f64): f64 {
  return Math.exp(-0.5 * x * x);
}

/** A deviate beyond `edge`. */
function fromTail(edge: f64, key: u64): f64 {
  let bits = key;
  let beyond: f64 = 0;
  do {
    bits = scatter(bits + GOLDEN);
    beyond = -Math.log(uniformOf(u32(bits))) / edge;
  } while (-2 * Math.log(uniformOf(u32(bits >> 32))) < beyond * beyond);
  return edge + beyond;
}

/** Writes `count` deviates. `widths` are those of the layers, from the lowest up (see `zigguratWidths`). */
export function drawGaussians(out: usize, count: i32, key: u64, widths: usize): void {
  let counter = key;
  for (let filled = 0; filled < count; ) {
    counter += GOLDEN;
    const bits = inline.always(scatter(counter));
    const layer = i32(bits) & (LAYERS - 1);
    const inner = f64At(widths, layer + 1);
    let x = ((f64(i32(bits >> 32)) + 0.5) / 2147483648.0) * f64At(widths, layer);
    if (abs(x) >= inner) {
      const low = bell(f64At(widths, layer));
      if (layer === 0) x = copysign(fromTail(inner, bits), x);
      else if (low + uniformOf(u32(scatter(bits))) * (bell(inner) - low) > bell(x)) continue;
    }
    setF64(out, filled++, x);
  }
}
