import type { ModelEntry } from "../model.ts";

export const MODELS: readonly ModelEntry[] = [
  {
    name: "md",
    summary: "molecular dynamics, from OpenMD's or OOPSE's files",
    extensions: [".omd", ".md", ".in", ".eor", ".dump"],
    distributed: true,
    load: async () => (await import("./md/index.ts")).model,
  },
  {
    name: "actin",
    summary: "actin-driven bead motility, from Comet's parameter file",
    extensions: [".ini"],
    load: async () => (await import("./actin/index.ts")).model,
  },
  {
    name: "network",
    summary: "polymer network fracture, from a Gmsh mesh or a settings file",
    extensions: [".msh", ".network"],
    distributed: true,
    load: async () => (await import("./network/index.ts")).model,
  },
  {
    name: "potts",
    summary: "the cellular Potts model, from CompuCell3D's files",
    extensions: [".xml", ".cc3d"],
    takesPlugins: true,
    load: async () => (await import("./potts/index.ts")).model,
  },
];
