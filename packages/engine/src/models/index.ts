import type { ModelEntry } from "../model.ts";

export const MODELS: readonly ModelEntry[] = [
  {
    name: "md",
    generatesKernels: true,
    summary: "molecular dynamics, from OpenMD's, OOPSE's or GROMACS's files",
    extensions: [".omd", ".md", ".in", ".eor", ".dump", ".mdp"],
    looksLike: /^\s*<\s*(OpenMD|OOPSE)\b|\b(component|molecule)\s*\{|^\s*(forceField|ensemble)\s*=/im,
    endKeys: /^(runTime|nsteps|minimizerMaxIter|minimizer\.\w+)$/i,
    distributed: true,
    takesCompanions: true,
    minimizes: true,
    load: async () => (await import("./md/index.ts")).model,
  },
  {
    name: "actin",
    generatesKernels: true,
    summary: "actin-driven bead motility, from Comet's parameter file",
    extensions: [".ini"],
    looksLike:
      /^\s*(DELTA_T|TOTAL_SIMULATION_TIME|RADIUS|SHAPE|RAND_SEED|(P|LINK|NODE|XLINK|NUC|VISCOSITY)_\w+)[\s=]/im,
    endKeys: /^(TOTAL_SIMULATION_TIME|TOT_FRAMES)$/i,
    load: async () => (await import("./actin/index.ts")).model,
  },
  {
    name: "network",
    summary: "polymer network fracture, from a Gmsh mesh or a settings file",
    extensions: [".msh", ".network"],
    looksLike: /^\s*(\$MeshFormat|#define\s+\w+\s|(mesh\w*|crack|seed|[A-Z_]{4,}|vel_[xy]|relaxation|stop_\w+)\s*=)/m,
    endKeys: /^SIM_TIME$/i,
    distributed: true,
    load: async () => (await import("./network/index.ts")).model,
  },
  {
    name: "potts",
    summary: "the cellular Potts model, from CompuCell3D's files",
    extensions: [".xml", ".cc3d"],
    looksLike: /<\s*(CompuCell3D|Simulation)\b/i,
    endKeys: /^(Potts\.)?(Steps|Anneal)$/i,
    takesPlugins: true,
    load: async () => (await import("./potts/index.ts")).model,
  },
];
