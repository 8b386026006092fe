import { choiceSetting, flagSetting, numberSetting } from "../../../settings.ts";

const CUTOFF_METHODS = [
  "hard",
  "switched",
  "shifted_potential",
  "shifted_force",
  "taylor_shifted",
  "ewald_full",
] as const;
const LENGTH = { unit: "Å", positive: true } as const;

/** Where a fallback is absent, cutoffs.ts works it out from the other keywords and the atom types. */
export const NONBONDED_KEYWORDS = {
  cutoffRadius: numberSetting(
    "Range of the non-bonded terms; by default 12 with charges, else by type",
    undefined,
    LENGTH,
  ),
  cutoffMethod: choiceSetting("How the terms end at the cutoff; by default shifted_force", undefined, CUTOFF_METHODS),
  switchingRadius: numberSetting("Where switching starts; by default 0.85 cutoffRadius", undefined, {
    unit: "Å",
    min: 0,
  }),
  switchingFunctionType: choiceSetting("Shape of the switch", "cubic", ["cubic", "fifth_order_polynomial"]),
  electrostaticSummationMethod: choiceSetting("Electrostatic method; by default as cutoffMethod", undefined, [
    ...CUTOFF_METHODS,
    "none",
    "switching_function",
    "reaction_field",
  ]),
  electrostaticScreeningMethod: choiceSetting("Whether Coulomb's law is damped by erfc", "damped", [
    "damped",
    "undamped",
  ]),
  dampingAlpha: numberSetting("Damping; by default 0.425 − 0.02 cutoffRadius", undefined, { unit: "1/Å", min: 0 }),
  dielectric: numberSetting("Of the medium beyond the cutoff, for the reaction field", 80, { positive: true }),
  useSurfaceTerm: flagSetting("Add the energy of the box's dipole in vacuum", undefined),
  useSlabGeometry: flagSetting("With useSurfaceTerm: for a slab across privilegedAxis", false),
  privilegedAxis: choiceSetting("The normal of a slab or interface", "z", ["x", "y", "z"]),
  skinThickness: numberSetting("Buffer of the neighbour lists; it changes only the speed", undefined, {
    unit: "Å",
    min: 0,
  }),
  skipPairLoop: flagSetting("Leave out all non-bonded terms", false),
} as const;
