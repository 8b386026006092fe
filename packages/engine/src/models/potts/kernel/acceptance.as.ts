// AssemblyScript: the Metropolis rule.
import { f64At } from "../../../../../compute/src/memory.as";
import { hostProbability } from "./host.as";
import { BRACKET_BITS, FLUCTUATION, MEDIUM, MIX_MAX, MIX_MIN } from "./layout.as";
import { boltzmann, brackets, firstOrder, hasAcceptance, mixing, offset, recordOf } from "./state.as";

/** Against the medium, a cell's own amplitude holds. */
export function amplitude(gainer: i32, loser: i32): f64 {
  const a = f64At(recordOf(select(loser, gainer, gainer === MEDIUM)), FLUCTUATION);
  const b = f64At(recordOf(select(gainer, loser, loser === MEDIUM)), FLUCTUATION);
  if (a === b) return a;
  if (mixing === MIX_MIN) return min(a, b);
  return mixing === MIX_MAX ? max(a, b) : (a + b) / 2;
}

/** P = exp(−cost) or 1 − cost, with cost = (ΔE − δ)/kT. At T = 0 it is 1, ½ or 0 by the sign of ΔE. */
export function probability(change: f64, temperature: f64): f64 {
  if (hasAcceptance) return hostProbability(temperature, change);
  if (temperature <= 0) return change < 0 ? 1 : change === 0 ? 0.5 : 0;
  const cost = (change - offset) / (boltzmann * temperature);
  if (cost <= 0) return 1;
  return firstOrder ? max(0, 1 - cost) : Math.exp(-cost);
}

/**
 * Whether the uniform number u = random / 2³² is below P. That is so when the cost is below P⁻¹(u), which `brackets`
 * tabulates at the edges of u's bins. Only a cost between the two edges of u's own bin needs the exponential.
 */
export function accepts(change: f64, temperature: f64, random: u32): bool {
  if (temperature > 0 && !hasAcceptance) {
    const bin = i32(random >> (32 - BRACKET_BITS));
    const scale = boltzmann * temperature;
    if (change - offset > scale * f64At(brackets, bin)) return false;
    if (change - offset <= scale * f64At(brackets, bin + 1)) return true;
  }
  return (f64(random) + 0.5) / 4294967296 < probability(change, temperature);
}
