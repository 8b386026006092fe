import { times } from "@simpipe/compute";
import { shifted } from "../potentials/truncation.ts";
import type { ElectrostaticMethod } from "./method.ts";
import { ParticleMesh } from "./particle-mesh.ts";
import { reciprocalSum } from "./reciprocal-sum.ts";
import { dampedCoulomb, gaussianSelfFactors, radialFunctions, smoothCoulomb } from "./screened-coulomb.ts";

export const ewald: ElectrostaticMethod = {
  names: ["ewald_full"],
  direct(separation, screening) {
    const method = screening.shiftsRealSpace ? "shifted_potential" : "hard";
    const f = shifted(dampedCoulomb(separation, screening), separation, method, screening.radius);
    return radialFunctions(f, separation);
  },
  indirect: ({ r2 }, screening) => times(-1, smoothCoulomb(r2, screening)),
  selfFactors: gaussianSelfFactors,
  latticeSum: (context, moments, { alpha }) => reciprocalSum(context, moments, alpha),
};

export const particleMeshEwald: ElectrostaticMethod = {
  ...ewald,
  names: ["pme"],
  hasMesh: true,
  latticeSum: (context, moments, screening) => new ParticleMesh(context, moments, screening),
};
