import { option } from "@simpipe/core";
import { ELECTROSTATIC_METHODS } from "./electrostatics/index.ts";
import { MODIFIERS } from "./potentials/truncation.ts";

/** A lattice sum may stand here too, and then leaves the other terms with a hard cutoff. */
const CUTOFF_METHODS = [
  "hard",
  "switched",
  "shifted_potential",
  "shifted_force",
  "taylor_shifted",
  ...ELECTROSTATIC_METHODS.flatMap(({ names, latticeSum }) => (latticeSum ? names : [])),
];
const LENGTH = { unit: "Å", bounds: { positive: true } } as const;

export const ELECTROSTATIC_KEYWORDS = {
  electrostaticSummationMethod: option.choice(
    "Electrostatic method; by default as cutoffMethod",
    ELECTROSTATIC_METHODS.flatMap(({ names }) => names),
  ),
  electrostaticScreeningMethod: option.choice("Whether Coulomb's law is damped by erfc", ["damped", "undamped"], {
    default: "damped",
  }),
  dampingAlpha: option.number(
    "Damping; by default from ewaldTolerance in an Ewald sum, else 0.425 − 0.02 cutoffRadius",
    { unit: "1/Å", bounds: { min: 0 } },
  ),
  ewaldTolerance: option.number(
    "The share of Coulomb's law that an Ewald sum drops at the cutoff; it also sets the mesh",
    { bounds: { min: 1e-9, max: 1e-3 }, default: 1e-5 },
  ),
  shiftEwaldPotential: option.switch("Shift the real-space part of an Ewald sum to zero at the cutoff"),
  dielectric: option.number("Of the medium beyond the cutoff, for the reaction field", {
    bounds: { positive: true },
    default: 80,
  }),
  useSurfaceTerm: option.boolean("Add the energy of the box's dipole in vacuum"),
  useSlabGeometry: option.switch("With useSurfaceTerm: for a slab across privilegedAxis"),
} as const;

/** Where a default is only described, it is OpenMD's, and its front end works it out. */
export const NONBONDED_KEYWORDS = {
  cutoffRadius: option.number("Range of the non-bonded terms; by default 12 with charges, else by type", LENGTH),
  cutoffMethod: option.choice("How the terms end at the cutoff; by default shifted_force", CUTOFF_METHODS),
  switchingRadius: option.number("Where switching starts; by default 0.85 cutoffRadius", {
    unit: "Å",
    bounds: { min: 0 },
  }),
  switchingFunctionType: option.choice("Shape of the switch", ["cubic", "fifth_order_polynomial"], {
    default: "cubic",
  }),
  vanDerWaalsModifier: option.choice(
    "How potentials of the distance alone end, under a hard cutoff or a lattice sum",
    MODIFIERS,
  ),
  vanDerWaalsRadius: option.number("Where they end under that modifier; by default cutoffRadius", LENGTH),
  ...ELECTROSTATIC_KEYWORDS,
  useLongRangeCorrections: option.switch("Add the dispersion tail to the energy and the pressure"),
  useTailPressure: option.boolean("Whether that tail counts in the pressure", { default: true }),
  shiftSuttonChenDensity: option.switch("Shift that density to zero at 2a, where OpenMD lets it jump"),
  skinThickness: option.number("Buffer of the neighbour lists; it changes only the speed", {
    unit: "Å",
    bounds: { min: 0 },
  }),
  verletBufferTolerance: option.number("The drift for each atom that missed pairs may cause; unset, none is missed", {
    unit: "kJ/(mol ps)",
    bounds: { positive: true },
  }),
  skipIntermolecularForces: option.switch("Leave out those between molecules, so that each is a sample of its own"),
  skipPairLoop: option.switch("Leave out all non-bonded terms"),
} as const;
