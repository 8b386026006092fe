import type { Format } from "../format.ts";
import { onDemand } from "../on-demand.ts";
import { startsWith } from "../text/recognise.ts";

export const startsPsf = startsWith(/^\s*PSF\b/i);

export const psfFormat: Format = {
  name: "psf",
  summary: "CHARMM's structure file",
  extensions: [".psf"],
  inputExtensions: [".psf"],
  carries: ["type names", "molecules", "residues", "bonds", "charges"],
  write: onDemand(async () => (await import("./write.ts")).writePsf),
};
