// The keywords that simpipe acts on.
import { option } from "@simpipe/core";
import { vectorSetting } from "./vector-setting.ts";

const DURATION = { unit: "fs", bounds: { min: 0 } } as const;
const TIME_SCALE = { unit: "fs", bounds: { positive: true } } as const;
const SPRING = { unit: "kcal/(mol Å²)", bounds: { min: 0 } } as const;
const ANGULAR_SPRING = { unit: "kcal/(mol rad²)", bounds: { min: 0 } } as const;
const DEGREES = { unit: "degrees" } as const;
const INDEX = { bounds: { whole: true, min: 0 } } as const;

export const SYSTEM_KEYWORDS = {
  forceField: option.text("Names the force field's file, without its .frc"),
  forceFieldVariant: option.text("Makes that file NAME.VARIANT.frc"),
  forceFieldFileName: option.text("The force field's file, in place of forceField"),
  initialConfig: option.text("The file with the starting state, as in OOPSE"),
  density: option.number("Builds the starting state, where the input has none", {
    unit: "g/cm³",
    bounds: { positive: true },
  }),
  usePeriodicBoundaryConditions: option.boolean("Whether the box repeats", { default: true }),
  seed: option.number("Of all random numbers", { ...INDEX, default: 1 }),
} as const;

export const RUN_KEYWORDS = {
  ensemble: option.text("The integrator; needed unless the input is minimized"),
  dt: option.number("The time step", TIME_SCALE),
  runTime: option.number("The time at which the run ends; --steps replaces it", DURATION),
  sampleTime: option.number("Time between frames; by default runTime", DURATION),
  statusTime: option.number("Time between rows of energies; by default sampleTime", DURATION),
  constraintTime: option.number("Time between rows of constraint forces; by default statusTime", DURATION),
  outputForceVector: option.switch("Add forces and torques to each frame"),
  useInitialTime: option.switch("Start at the snapshot's time, and not at 0"),
  conserveLinearMomentum: option.boolean("Remove the drift at the start, and after random kicks", { default: true }),
  conserveAngularMomentum: option.boolean("Without a periodic box, remove the rotation after random kicks", {
    default: true,
  }),
} as const;

export const BATH_KEYWORDS = {
  targetTemp: option.number("The bath's temperature", { unit: "K", bounds: { min: 0 } }),
  tauThermostat: option.number("The thermostat's time constant", TIME_SCALE),
  targetPressure: option.number("The bath's pressure", { unit: "atm" }),
  tauBarostat: option.number("The barostat's time constant", TIME_SCALE),
  surfaceTension: option.number("In the plane across privilegedAxis", { unit: "N/m" }),
  useInitialExtendedSystemState: option.switch("Start from the snapshot's thermostat and barostat"),
  resetTime: option.number("Time between resets of thermostat and barostat; by default never", DURATION),
  tempSet: option.switch("Draw velocities at targetTemp, at the start and every thermalTime"),
  thermalTime: option.number("Time between those draws; by default only the first is made", DURATION),
  viscosity: option.number("Of the solvent in Langevin dynamics", { unit: "poise", bounds: { min: 0 } }),
  HydroPropFile: option.text("The .hydro file with the rigid bodies' resistance tensors"),
} as const;

export const EXTERNAL_KEYWORDS = {
  uniformField: vectorSetting("An electric field on charges and dipoles", "V/Å"),
  useRestraints: option.switch("Apply the restraint blocks"),
  Restraint_file: option.text("The restraints' reference structure", { default: "idealCrystal.in" }),
  useThermodynamicIntegration: option.switch("Weigh the force field by λᵏ and the restraints by 1 − λᵏ"),
  thermodynamicIntegrationLambda: option.number("λ", { bounds: { min: 0, max: 1 }, default: 1 }),
  thermodynamicIntegrationK: option.number("k", { bounds: { positive: true }, default: 1 }),
  zconsTime: option.number("Time between rows of z-constraint forces; by default statusTime", TIME_SCALE),
  zconsTol: option.number("A molecule this near to its zPos is fixed", {
    unit: "Å",
    bounds: { positive: true },
    default: 0.01,
  }),
  zconsForcePolicy: option.choice("How the free objects share the reaction", ["byMass", "byNumber"], {
    default: "byMass",
  }),
  zconsGap: option.number("Added to zPos once a molecule has been fixed for zconsFixtime", { unit: "Å" }),
  zconsFixtime: option.number("Needed with zconsGap", TIME_SCALE),
  zconsUsingSMD: option.switch("Pull by a spring whose anchor travels to zPos at cantVel"),
} as const;

export const OOPSE_KEYWORDS = {
  electricField: vectorSetting("As uniformField", "V/Å"),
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
  minimizerWriteFreq: option.number("Iterations between frames; by default only the first and last", INDEX),
  minimizerWriteFrq: option.number("As minimizerWriteFreq", INDEX),
} as const;

export const MINIMIZER_KEYWORDS = {
  useMinimizer: option.switch("Minimize the energy, in place of dynamics"),
  method: option.text("SD, CG or BFGS", { default: "BFGS" }),
  maxIterations: option.number("Stop after this many line searches", { ...INDEX, default: 1000 }),
  gradientNormEpsilon: option.number("Stop when the whole gradient is this short", {
    unit: "kcal/(mol Å)",
    bounds: { min: 0 },
    default: 1e-5,
  }),
  functionEpsilon: option.number("An iteration that gains less energy is stationary", {
    unit: "kcal/mol",
    bounds: { min: 0 },
    default: 1e-5,
  }),
  rootEpsilon: option.number("…and so is one that moves less", { unit: "Å", bounds: { min: 0 }, default: 1e-5 }),
  maxStationaryStateIterations: option.number("Stop after this many of those in a row", {
    bounds: { whole: true, min: 1 },
    default: 100,
  }),
  initialStepSize: option.number("The largest move of the first trial", {
    unit: "Å",
    bounds: { positive: true },
    default: 0.1,
  }),
} as const;

export const ZCONSTRAINT_KEYWORDS = {
  molIndex: option.number("The molecule, counted from 0", INDEX),
  zPos: option.number("Where its centre of mass is held; by default where it starts", { unit: "Å" }),
  kRatio: option.number("The spring that pulls it there, in kT over the square of half the box", {
    bounds: { min: 0 },
    default: 1,
  }),
  cantVel: option.number("The speed of the spring's anchor, for zconsUsingSMD", { unit: "Å/fs" }),
} as const;

export const RESTRAINT_KEYWORDS = {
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
