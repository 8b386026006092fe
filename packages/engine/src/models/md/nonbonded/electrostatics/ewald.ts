import { type Expression, maximum, minimum, minus, plus, power, times, whenBelow } from "@simpipe/compute";
import { shifted } from "../potentials/truncation.ts";
import type { ElectrostaticMethod, Screening } from "./method.ts";
import { ParticleMesh } from "./particle-mesh.ts";
import { reciprocalSum } from "./reciprocal-sum.ts";
import { dampedCoulomb, gaussianSelfFactors, radialFunctions, smoothCoulomb } from "./screened-coulomb.ts";

/**
 * What the lattice sum holds of a pair: erf(α r)/r. Its polynomial ends at the cutoff, and two atoms of a large rigid body
 * lie further apart. There it is 1/r, to the same tolerance as erfc(α r)/r is 0.
 */
function latticeShare(r2: Expression, screening: Screening): Expression {
  const end = screening.furthest ** 2;
  // Both parts are kept finite where they do not count.
  const near = smoothCoulomb(minimum(r2, end), screening);
  const far = power(maximum(r2, end / 2), -0.5);
  return plus(whenBelow(r2, end, near), times(minus(1, whenBelow(r2, end, 1)), far));
}

export const ewald: ElectrostaticMethod = {
  names: ["ewald_full"],
  direct(separation, screening) {
    const method = screening.shiftsRealSpace ? "shifted_potential" : "hard";
    const f = shifted(dampedCoulomb(separation, screening), separation, method, screening.radius);
    return radialFunctions(f, separation);
  },
  indirect: ({ r2 }, screening) => times(-1, latticeShare(r2, screening)),
  selfFactors: gaussianSelfFactors,
  latticeSum: (context, moments, { alpha }) => reciprocalSum(context, moments, alpha),
};

export const particleMeshEwald: ElectrostaticMethod = {
  ...ewald,
  names: ["pme"],
  hasMesh: true,
  latticeSum: (context, moments, screening) => new ParticleMesh(context, moments, screening),
};
