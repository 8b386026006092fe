import type { ForceFieldOptions } from "@simpipe/io";

export function mixedDistance({ distanceMixingRule }: ForceFieldOptions, a: number, b: number): number {
  if (a === b) return a;
  if (distanceMixingRule === "geometric") return Math.sqrt(a * b);
  // Halgren's cubic mean.
  return distanceMixingRule === "cubic" ? (a ** 3 + b ** 3) / (a ** 2 + b ** 2) : (a + b) / 2;
}

export function mixedEnergy({ energyMixingRule }: ForceFieldOptions, a: number, b: number): number {
  if (a === b) return a;
  if (energyMixingRule === "arithmetic") return (a + b) / 2;
  // Halgren's harmonic mean of the harmonic and geometric means.
  return energyMixingRule === "hhg" ? (4 * a * b) / (Math.sqrt(a) + Math.sqrt(b)) ** 2 : Math.sqrt(a * b);
}
