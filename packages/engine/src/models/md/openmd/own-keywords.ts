// The keywords that this front end acts on itself. Those of the engine belong to its modules.
import { option } from "@simpipe/core";
import { ANGULAR_SPRING, SPRING } from "../restraints/keywords.ts";
import { INDEX } from "../settings.ts";
import { vectorOption } from "../vector-option.ts";

export const FILE_KEYWORDS = {
  forceField: option.text("Names the force field's file, without its .frc"),
  forceFieldVariant: option.text("Makes that file NAME.VARIANT.frc"),
  forceFieldFileName: option.text("The force field's file, in place of forceField"),
  initialConfig: option.text("The file with the starting state, as in OOPSE"),
  bondedTerms: option.choice(
    "corrected, the default, counts each term once and whole; openmd repeats two faults of OpenMD 3.2",
    ["corrected", "openmd"],
  ),
} as const;

export const OOPSE_KEYWORDS = {
  electricField: vectorOption("As uniformField", "V/Å"),
  useLiquidThermInt: option.switch("As useThermodynamicIntegration"),
  useSolidThermInt: option.switch("The same, with every object restrained to Restraint_file"),
  thermIntDistSpringConst: option.number("For useSolidThermInt: displacementSpringConstant", { ...SPRING, default: 6 }),
  thermIntThetaSpringConst: option.number("…both swing spring constants", { ...ANGULAR_SPRING, default: 7.5 }),
  thermIntOmegaSpringConst: option.number("…twistSpringConstant", { ...ANGULAR_SPRING, default: 13.5 }),
  minimizer: option.text("Switches the minimizer on, with this method"),
  minimizerMaxIter: option.number("As minimizer.maxIterations", INDEX),
  minimizerStepSize: option.number("As minimizer.initialStepSize", { unit: "Å", bounds: { positive: true } }),
  minimizerFTol: option.number("As minimizer.functionEpsilon", { unit: "kcal/mol", bounds: { min: 0 } }),
  minimizerGTol: option.number("As minimizer.gradientNormEpsilon", { unit: "kcal/(mol Å)", bounds: { min: 0 } }),
  minimizerWriteFrq: option.number("As minimizerWriteFreq", INDEX),
} as const;
