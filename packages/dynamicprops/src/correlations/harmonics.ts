import type { Vec3 } from "@simpipe/core";

/** Writes the 2n + 1 harmonics of a unit vector into `out` from `at` on. */
export type Harmonics = (direction: Vec3, out: Float64Array, at: number) => void;

/**
 * Real spherical harmonics of degree n in Schmidt's normalisation, for which the addition theorem reads
 * Pₙ(u·v) = Σₘ Yₘ(u) Yₘ(v). They are Qₙᵐ(z) times the two parts of (x + iy)ᵐ, where
 * √(l² − m²) Qₗᵐ = (2l − 1) z Qₗ₋₁ᵐ − √((l − 1)² − m²) Qₗ₋₂ᵐ.
 */
export function harmonicsOf(n: number): Harmonics {
  const roots = Array.from({ length: n + 1 }, (_, m) =>
    Float64Array.from({ length: n + 1 }, (_, l) => Math.sqrt(Math.max(0, l * l - m * m))),
  );
  const diagonal = [1, 1];
  for (let m = 2; m <= n; m++) diagonal.push(diagonal[m - 1] * Math.sqrt((2 * m - 1) / (2 * m)));
  return (direction, out, at) => {
    let re = 1;
    let im = 0;
    for (let m = 0; m <= n; m++) {
      let before = 0;
      let q = diagonal[m];
      for (let l = m + 1; l <= n; l++) {
        const next = ((2 * l - 1) * direction[2] * q - roots[m][l - 1] * before) / roots[m][l];
        before = q;
        q = next;
      }
      out[at + m] = q * re;
      if (m > 0) out[at + n + m] = q * im;
      const turned = re * direction[0] - im * direction[1];
      im = re * direction[1] + im * direction[0];
      re = turned;
    }
  };
}
