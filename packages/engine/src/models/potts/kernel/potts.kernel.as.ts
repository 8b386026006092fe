// AssemblyScript: the Potts model's module. kernel.ts gives its exports their TypeScript types.
export { amplitude, probability } from "./acceptance.as";
export { census, give } from "./copy.as";
export { diffuseByType, diffuseEvenly, listSiteTypes, secrete } from "./diffusion.as";
export { contactChange, surfaceChange, volumeChange } from "./energy.as";
export * from "./state.as";
export { sweep } from "./sweep.as";
