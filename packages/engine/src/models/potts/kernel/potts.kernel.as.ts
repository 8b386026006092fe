// AssemblyScript: the Potts model's module. kernel.ts gives its exports their TypeScript types.
export { amplitude, probability } from "./acceptance.as";
export { isVetoed } from "./connectivity.as";
export { census, give, keepCentre } from "./copy.as";
export {
  diffuseAround,
  diffuseAroundEvenly,
  diffuseByType,
  diffuseEvenly,
  listSiteTypes,
  secrete,
  transformRows,
} from "./diffusion.as";
export { contactChange, surfaceChange, surfaceGain, volumeChange } from "./energy.as";
export { lengthEnergy } from "./length.as";
export * from "./state.as";
export { copy, sweep, termsChange } from "./sweep.as";
