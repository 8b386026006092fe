import { option } from "@simpipe/core";

/** The non-bonded terms prepare kernels for these. */
export const PROBE_KEYWORDS = {
  outputElectricField: option.switch("Add the column electricField to each frame"),
  outputSitePotential: option.switch("Add the column sitePotential, the electric potential"),
} as const;

export const TALLY_KEYWORDS = {
  outputParticlePotential: option.switch("Add the column particlePotential, each object's share of the energy"),
  outputParticleStress: option.switch("Add the column particleStress, each object's stress times its volume"),
  outputDensity: option.switch("Add the column electronDensity, a metal atom's ρ"),
  ...PROBE_KEYWORDS,
  printHeatFlux: option.switch("Add the heat flux to the stats"),
  printVirialTensor: option.switch("Add Σ r ⊗ F to the stats"),
  potentialSelection: option.text("Add the energy of all terms in which these atoms take part to the stats"),
} as const;
