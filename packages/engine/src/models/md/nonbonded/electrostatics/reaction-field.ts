import { minus, plus, times } from "@simpipe/compute";
import { shifted } from "../potentials/truncation.ts";
import type { ElectrostaticMethod, Screening } from "./method.ts";
import { dampedCoulomb, radialFunctions } from "./screened-coulomb.ts";

/** k in the medium's addition to Coulomb's law, k r². */
function fieldConstant({ dielectric, radius }: Screening): number {
  return (dielectric - 1) / ((2 * dielectric + 1) * radius ** 3);
}

/** Beyond the cutoff lies a dielectric, whose answer excluded pairs feel too. */
export const reactionField: ElectrostaticMethod = {
  names: ["reaction_field"],
  usesDielectric: true,
  direct(separation, screening) {
    const f = plus(dampedCoulomb(separation, screening), times(fieldConstant(screening), separation.r2));
    const plain = radialFunctions(f, separation);
    return (rank, along) => shifted(plain(rank, along), separation, "shifted_potential", screening.radius);
  },
  indirect: ({ r2 }, screening) => times(fieldConstant(screening), r2),
  // The charge's term is OpenMD's, so that energies compare. It is a constant.
  selfFactors: (screening) => [(-0.5 / screening.radius) * fieldConstant(screening), -fieldConstant(screening), 0],
};

/** c in the shift of Coulomb's law with the medium's addition, 1/r + k r² − c. */
function shiftConstant(screening: Screening): number {
  return 1 / screening.radius + fieldConstant(screening) * screening.radius ** 2;
}

/** The same forces. Excluded pairs and each charge with itself take the shift too, so a neutral group loses nothing by it. */
export const shiftedReactionField: ElectrostaticMethod = {
  ...reactionField,
  names: ["shifted_reaction_field"],
  indirect: ({ r2 }, screening) => minus(times(fieldConstant(screening), r2), shiftConstant(screening)),
  selfFactors: (screening) => [-shiftConstant(screening) / 2, -fieldConstant(screening), 0],
};
