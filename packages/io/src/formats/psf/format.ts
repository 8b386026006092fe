import type { Format } from "../format.ts";
import { writePsf } from "./write.ts";

export const psfFormat: Format = {
  name: "psf",
  summary: "CHARMM's structure file",
  extensions: [".psf"],
  inputExtensions: [".psf"],
  carries: ["type names", "molecules", "residues", "bonds", "charges"],
  write: writePsf,
};
