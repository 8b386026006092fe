import { dielectric } from "./dielectric.ts";
import type { Property } from "./property.ts";
import { surfaceTension } from "./surface-tension.ts";
import { compressibility, density, heatCapacity, thermalExpansion } from "./thermodynamic.ts";
import { ionicConductivity, thermalConductivity, viscosity } from "./transport.ts";

export const PROPERTIES: readonly Property[] = [
  density,
  heatCapacity,
  compressibility,
  thermalExpansion,
  surfaceTension,
  dielectric,
  viscosity,
  thermalConductivity,
  ionicConductivity,
];
