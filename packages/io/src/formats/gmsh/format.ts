import type { Format } from "../format.ts";

export const gmshFormat: Format = {
  name: "gmsh",
  summary: "Gmsh's mesh, and the settings of a network on it",
  extensions: [],
  inputExtensions: [".msh", ".network"],
  carries: ["bonds"],
};
