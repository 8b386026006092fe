// From an .mdp's pressure coupling to the engine's keywords.
import { BOLTZMANN_KCAL, describePlace, warn } from "@simpipe/core";
import type { Assignment } from "../../../settings.ts";
import { ATM_PER_KCAL_PER_A3 } from "../pressure.ts";
import type { Mdp } from "./mdp.ts";
import { unsupported } from "./system.ts";
import { BAR, PS } from "./units.ts";

/** 1 bar nm, in N/m. */
const BAR_NM = 1e-4;
const FREEDOMS = { isotropic: 1, semiisotropic: 2, "surface-tension": 2, anisotropic: 6 } as const;

/** By which of the compressibilities are not 0. */
const ENSEMBLES: Readonly<Record<string, string>> = {
  "isotropic 1": "NPTi",
  "semiisotropic 11": "NPTsz",
  "semiisotropic 01": "NPAT",
  "surface-tension 11": "NPrTsz",
  "anisotropic 111000": "NPTxyz",
  "anisotropic 111111": "NPTf",
  "anisotropic 001000": "NPAT",
};

function firstOf(mdp: Mdp, name: "compressibility" | "ref-p"): readonly number[] {
  const type = mdp.get("pcoupltype");
  // Files that were once semiisotropic often keep a second value, which GROMACS passes over too.
  const isLonger = mdp.get(name).length > FREEDOMS[type];
  return isLonger ? mdp.get(name).slice(0, FREEDOMS[type]) : mdp.list(name, FREEDOMS[type], `pcoupltype = ${type}`);
}

/** In bar. */
function pressureOf(mdp: Mdp, compressibilities: readonly number[]): number {
  const pressures = firstOf(mdp, "ref-p");
  if (mdp.get("pcoupltype") === "surface-tension") return pressures[1];
  const [normal, ...others] = pressures.slice(0, 3).filter((_, k) => compressibilities[k] !== 0);
  const isSheared = pressures.some((value, k) => k >= 3 && value !== 0 && compressibilities[k] !== 0);
  if (!isSheared && others.every((value) => value === normal)) return normal;
  throw unsupported(mdp.placeOf("ref-p"), `ref-p = ${pressures.join(" ")}`, "pressures that differ by direction");
}

/** For a system at this temperature, in K, with this volume for each atom, in Å³. Empty without a barostat. */
export function barostatKeywords(mdp: Mdp, temperature: number | undefined, volumePerAtom: number): Assignment[] {
  const method = mdp.get("pcoupl");
  if (method === "no") return [];
  if (temperature === undefined)
    throw unsupported(mdp.placeOf("pcoupl"), `pcoupl = ${method} without tcoupl`, "constant enthalpy");
  const type = mdp.get("pcoupltype");
  const given = firstOf(mdp, "compressibility");
  const ensemble = ENSEMBLES[`${type} ${given.map((value) => Number(value !== 0)).join("")}`];
  if (ensemble === undefined || given.some((value) => value < 0)) {
    throw unsupported(
      mdp.placeOf("compressibility"),
      `compressibility = ${given.join(" ")}`,
      "a box with only those freedoms",
    );
  }
  // It sets only how fast the box relaxes, so one serves for all directions.
  const compressibility = Math.max(...given) / BAR;
  const tau = mdp.get("tau-p") * PS;
  const common = [
    mdp.keyword("ensemble", ensemble, "pcoupltype"),
    mdp.keyword("targetPressure", pressureOf(mdp, given) * BAR, "ref-p"),
    ...(type === "surface-tension" ? [mdp.keyword("surfaceTension", mdp.get("ref-p")[0] * BAR_NM, "ref-p")] : []),
  ];
  if (method === "Berendsen") {
    warn(
      `${describePlace(mdp.placeOf("pcoupl"))}: Berendsen's barostat runs as C-rescale, which relaxes as fast and has the right fluctuations.`,
    );
  }
  if (method === "Berendsen" || method === "C-rescale") {
    return [
      ...common,
      mdp.keyword("barostat", "cell_rescaling", "pcoupl"),
      mdp.keyword("tauBarostat", tau, "tau-p"),
      mdp.keyword("compressibility", compressibility, "compressibility"),
    ];
  }
  // tau-p is the period of the box's oscillation. Melchionna's box has ω² = 3V/(N kT τ² β).
  const stiffness = (3 * volumePerAtom) / (BOLTZMANN_KCAL * temperature * compressibility * ATM_PER_KCAL_PER_A3);
  if (!Number.isFinite(stiffness))
    throw mdp.refusal("ref-t", "the first temperature is 0 K", `${method} needs it above 0.`);
  const tauBarostat = (tau / (2 * Math.PI)) * Math.sqrt(stiffness);
  return [...common, mdp.keyword("barostat", "melchionna", "pcoupl"), mdp.keyword("tauBarostat", tauBarostat, "tau-p")];
}
