// From an .mdp's electrostatics and van der Waals options to the engine's keywords.
import type { Assignment } from "../../../settings.ts";
import type { Mdp } from "./mdp.ts";
import { unsupported } from "./system.ts";
import { NM } from "./units.ts";

/** For GROMACS's 0, which means an infinite permittivity. */
const INFINITE = 1e30;

export function permittivityOf(mdp: Mdp): number {
  return mdp.get("epsilon-r") || INFINITE;
}

/** A plain cutoff is a reaction field that has the medium's own permittivity. */
function electrostaticKeywords(mdp: Mdp): Assignment[] {
  const type = mdp.get("coulombtype");
  const method = (name: string): Assignment => mdp.keyword("electrostaticSummationMethod", name, "coulombtype");
  const undamped = mdp.keyword("electrostaticScreeningMethod", "undamped", "coulombtype");
  if (type.startsWith("Reaction-Field")) {
    const beyond = type.endsWith("zero") ? 0 : mdp.get("epsilon-rf");
    const dielectric = beyond === 0 ? INFINITE : beyond / permittivityOf(mdp);
    return [method("shifted_reaction_field"), undamped, mdp.keyword("dielectric", dielectric, "epsilon-rf")];
  }
  if (type === "Cut-off" && mdp.get("coulomb-modifier") === "None") return [method("hard"), undamped];
  if (type === "Cut-off")
    return [method("shifted_reaction_field"), undamped, mdp.keyword("dielectric", 1, "coulombtype")];
  const isSlab = mdp.get("ewald-geometry") === "3dc";
  return [
    method(type === "Ewald" ? "ewald_full" : "pme"),
    mdp.keyword("ewaldTolerance", mdp.get("ewald-rtol"), "ewald-rtol"),
    mdp.keyword("shiftEwaldPotential", mdp.get("coulomb-modifier") !== "None", "coulomb-modifier"),
    mdp.keyword("useSurfaceTerm", isSlab, "ewald-geometry"),
    mdp.keyword("useSlabGeometry", isSlab, "ewald-geometry"),
  ];
}

function modifierOf(mdp: Mdp): string {
  const type = mdp.get("vdwtype");
  if (type !== "Cut-off") return type === "Switch" ? "potential_switch" : "force_switch";
  return mdp.get("vdw-modifier").toLowerCase().replace("-verlet", "").replace("-", "_");
}

function fieldKeywords(mdp: Mdp): Assignment[] {
  const names = ["electric-field-x", "electric-field-y", "electric-field-z"] as const;
  const field = names.map((name) => {
    const [strength = 0, frequency = 0, , width = 0] = mdp.get(name);
    if (strength !== 0 && (frequency !== 0 || width !== 0))
      throw unsupported(mdp.placeOf(name), name, "a field that changes in time");
    return strength / NM;
  });
  const given = names.find((_, axis) => field[axis] !== 0);
  return given ? [mdp.keyword("uniformField", field.join(), given)] : [];
}

export function cutoffKeywords(mdp: Mdp): Assignment[] {
  const [coulomb, vanDerWaals] = [mdp.get("rcoulomb"), mdp.get("rvdw")];
  if (vanDerWaals > coulomb) {
    throw mdp.refusal(
      "rvdw",
      `rvdw is ${vanDerWaals} nm, beyond rcoulomb of ${coulomb} nm`,
      "Make them equal, as GROMACS asks too.",
    );
  }
  const modifier = modifierOf(mdp);
  const tolerance = mdp.get("verlet-buffer-tolerance");
  const tail = mdp.get("DispCorr");
  return [
    mdp.keyword("usePeriodicBoundaryConditions", mdp.get("pbc") === "xyz", "pbc"),
    mdp.keyword("cutoffMethod", "hard", "coulombtype"),
    mdp.keyword("cutoffRadius", coulomb * NM, "rcoulomb"),
    ...electrostaticKeywords(mdp),
    mdp.keyword("vanDerWaalsModifier", modifier, "vdw-modifier"),
    mdp.keyword("vanDerWaalsRadius", vanDerWaals * NM, "rvdw"),
    ...(modifier.endsWith("switch")
      ? [mdp.keyword("switchingRadius", mdp.get("rvdw-switch") * NM, "rvdw-switch")]
      : []),
    mdp.keyword("useLongRangeCorrections", tail !== "no", "DispCorr"),
    mdp.keyword("useTailPressure", tail.endsWith("Pres"), "DispCorr"),
    ...(tolerance > 0 ? [mdp.keyword("verletBufferTolerance", tolerance, "verlet-buffer-tolerance")] : []),
    ...fieldKeywords(mdp),
  ];
}
