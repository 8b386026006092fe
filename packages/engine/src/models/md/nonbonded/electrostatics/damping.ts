// How strongly an Ewald sum is damped.
import { smoothPart } from "./screened-coulomb.ts";

/** Beyond this α r, erfc is below the rounding of 1 − erf. */
const LARGEST_REACH = 6;

/** erfc(α r): the share of Coulomb's law that the cutoff drops at `radius`. */
export function shareAtCutoff(alpha: number, radius: number): number {
  return alpha * radius < LARGEST_REACH ? 1 - radius * smoothPart(0, alpha, radius ** 2) : 0;
}

/** The α, in 1/Å, at which that share is `tolerance`, by bisection. */
export function dampingFor(tolerance: number, radius: number): number {
  let weak = 0;
  let strong = LARGEST_REACH / radius;
  for (let halving = 0; halving < 50; halving++) {
    const middle = (weak + strong) / 2;
    if (shareAtCutoff(middle, radius) > tolerance) weak = middle;
    else strong = middle;
  }
  return strong;
}
