import type { Format } from "../format.ts";

export const psfFormat: Format = {
  name: "psf",
  summary: "CHARMM's structure file",
  extensions: [],
  inputExtensions: [".psf"],
  carries: ["type names", "molecules", "residues", "bonds"],
};
