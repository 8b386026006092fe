import { option } from "@simpipe/core";
import { INDEX, type Section } from "../settings.ts";

export const SPRING = { unit: "kcal/(mol Å²)", bounds: { min: 0 } } as const;
export const ANGULAR_SPRING = { unit: "kcal/(mol rad²)", bounds: { min: 0 } } as const;
const DEGREES = { unit: "degrees" } as const;

export const RESTRAINT_KEYWORDS = {
  useRestraints: option.switch("Apply the restraint blocks"),
  Restraint_file: option.text("The restraints' reference structure", { default: "idealCrystal.in" }),
  useThermodynamicIntegration: option.switch("Weigh the force field by λᵏ and the restraints by 1 − λᵏ"),
  thermodynamicIntegrationLambda: option.number("λ", { bounds: { min: 0, max: 1 }, default: 1 }),
  thermodynamicIntegrationK: option.number("k", { bounds: { positive: true }, default: 1 }),
} as const;

export const RESTRAINT_BLOCK = {
  restraintType: option.choice("Each selected object, or one molecule as a whole", ["object", "molecular"]),
  objectSelection: option.text("The objects, as selected in the starting state; by default all"),
  molIndex: option.number("The molecule, counted from 0", INDEX),
  displacementSpringConstant: option.number("On the distance from the reference", { ...SPRING, default: 0 }),
  displacementXSpringConstant: option.number("On that along x alone", { ...SPRING, default: 0 }),
  displacementYSpringConstant: option.number("On that along y alone", { ...SPRING, default: 0 }),
  displacementZSpringConstant: option.number("On that along z alone", { ...SPRING, default: 0 }),
  absoluteSpringConstant: option.number("On z − absolutePositionZ", { ...SPRING, default: 0 }),
  absolutePositionZ: option.number("The plane of that spring", { unit: "Å", default: 0 }),
  twistSpringConstant: option.number("On the turn about the reference's z axis", { ...ANGULAR_SPRING, default: 0 }),
  swingXSpringConstant: option.number("On the swing about x", { ...ANGULAR_SPRING, default: 0 }),
  swingYSpringConstant: option.number("On the swing about y", { ...ANGULAR_SPRING, default: 0 }),
  restrainedTwistAngle: option.number("The twist at which the spring is slack", { ...DEGREES, default: 0 }),
  restrainedSwingXAngle: option.number("The same for the swing about x", { ...DEGREES, default: 0 }),
  restrainedSwingYAngle: option.number("The same for the swing about y", { ...DEGREES, default: 0 }),
  print: option.boolean("Report its displacement, angles and energy every statusTime", { default: true }),
} as const;

export type RestraintBlock = Section<typeof RESTRAINT_BLOCK>;
