// The keywords that simpipe acts on.
import { choiceSetting, flagSetting, numberSetting, textSetting } from "../../../settings.ts";
import { vectorSetting } from "./vector-setting.ts";

const DURATION = { unit: "fs", min: 0 } as const;
const TIME_SCALE = { unit: "fs", positive: true } as const;
const SPRING = { unit: "kcal/(mol Å²)", min: 0 } as const;
const ANGULAR_SPRING = { unit: "kcal/(mol rad²)", min: 0 } as const;
const DEGREES = { unit: "degrees" } as const;
const INDEX = { whole: true, min: 0 } as const;

export const SYSTEM_KEYWORDS = {
  forceField: textSetting("Names the force field's file, without its .frc", undefined),
  forceFieldVariant: textSetting("Makes that file NAME.VARIANT.frc", undefined),
  forceFieldFileName: textSetting("The force field's file, in place of forceField", undefined),
  initialConfig: textSetting("The file with the starting state, as in OOPSE", undefined),
  density: numberSetting("Builds the starting state, where the input has none", undefined, {
    unit: "g/cm³",
    positive: true,
  }),
  usePeriodicBoundaryConditions: flagSetting("Whether the box repeats", true),
  seed: numberSetting("Of all random numbers", 1, INDEX),
} as const;

export const RUN_KEYWORDS = {
  ensemble: textSetting("The integrator; needed unless the input is minimized", undefined),
  dt: numberSetting("The time step", undefined, TIME_SCALE),
  runTime: numberSetting("The time at which the run ends; --steps replaces it", undefined, DURATION),
  sampleTime: numberSetting("Time between frames; by default runTime", undefined, DURATION),
  statusTime: numberSetting("Time between rows of energies; by default sampleTime", undefined, DURATION),
  constraintTime: numberSetting("Time between rows of constraint forces; by default statusTime", undefined, DURATION),
  outputForceVector: flagSetting("Add forces and torques to each frame", false),
  useInitialTime: flagSetting("Start at the snapshot's time, and not at 0", false),
  conserveLinearMomentum: flagSetting("Remove the drift at the start, and after random kicks", true),
  conserveAngularMomentum: flagSetting("Without a periodic box, remove the rotation after random kicks", true),
} as const;

export const BATH_KEYWORDS = {
  targetTemp: numberSetting("The bath's temperature", undefined, { unit: "K", min: 0 }),
  tauThermostat: numberSetting("The thermostat's time constant", undefined, TIME_SCALE),
  targetPressure: numberSetting("The bath's pressure", undefined, { unit: "atm" }),
  tauBarostat: numberSetting("The barostat's time constant", undefined, TIME_SCALE),
  surfaceTension: numberSetting("In the plane across privilegedAxis", undefined, { unit: "N/m" }),
  useInitialExtendedSystemState: flagSetting("Start from the snapshot's thermostat and barostat", false),
  resetTime: numberSetting("Time between resets of thermostat and barostat; by default never", undefined, DURATION),
  tempSet: flagSetting("Draw velocities at targetTemp, at the start and every thermalTime", false),
  thermalTime: numberSetting("Time between those draws; by default only the first is made", undefined, DURATION),
  viscosity: numberSetting("Of the solvent in Langevin dynamics", undefined, { unit: "poise", min: 0 }),
  HydroPropFile: textSetting("The .hydro file with the rigid bodies' resistance tensors", undefined),
} as const;

export const EXTERNAL_KEYWORDS = {
  uniformField: vectorSetting("An electric field on charges and dipoles", "V/Å"),
  useRestraints: flagSetting("Apply the restraint blocks", false),
  Restraint_file: textSetting("The restraints' reference structure", "idealCrystal.in"),
  useThermodynamicIntegration: flagSetting("Weigh the force field by λᵏ and the restraints by 1 − λᵏ", false),
  thermodynamicIntegrationLambda: numberSetting("λ", 1, { min: 0, max: 1 }),
  thermodynamicIntegrationK: numberSetting("k", 1, { positive: true }),
  zconsTime: numberSetting("Time between rows of z-constraint forces; by default statusTime", undefined, TIME_SCALE),
  zconsTol: numberSetting("A molecule this near to its zPos is fixed", 0.01, { unit: "Å", positive: true }),
  zconsForcePolicy: choiceSetting("How the free objects share the reaction", "byMass", ["byMass", "byNumber"]),
  zconsGap: numberSetting("Added to zPos once a molecule has been fixed for zconsFixtime", undefined, { unit: "Å" }),
  zconsFixtime: numberSetting("Needed with zconsGap", undefined, TIME_SCALE),
  zconsUsingSMD: flagSetting("Pull by a spring whose anchor travels to zPos at cantVel", false),
} as const;

export const OOPSE_KEYWORDS = {
  electricField: vectorSetting("As uniformField", "V/Å"),
  useLiquidThermInt: flagSetting("As useThermodynamicIntegration", false),
  useSolidThermInt: flagSetting("The same, with every object restrained to Restraint_file", false),
  thermIntDistSpringConst: numberSetting("For useSolidThermInt: displacementSpringConstant", 6, SPRING),
  thermIntThetaSpringConst: numberSetting("…both swing spring constants", 7.5, ANGULAR_SPRING),
  thermIntOmegaSpringConst: numberSetting("…twistSpringConstant", 13.5, ANGULAR_SPRING),
  minimizer: textSetting("Switches the minimizer on, with this method", undefined),
  minimizerMaxIter: numberSetting("As minimizer.maxIterations", undefined, INDEX),
  minimizerStepSize: numberSetting("As minimizer.initialStepSize", undefined, { unit: "Å", positive: true }),
  minimizerFTol: numberSetting("As minimizer.functionEpsilon", undefined, { unit: "kcal/mol", min: 0 }),
  minimizerGTol: numberSetting("As minimizer.gradientNormEpsilon", undefined, { unit: "kcal/(mol Å)", min: 0 }),
  minimizerWriteFreq: numberSetting("Iterations between frames; by default only the first and last", undefined, INDEX),
  minimizerWriteFrq: numberSetting("As minimizerWriteFreq", undefined, INDEX),
} as const;

export const MINIMIZER_KEYWORDS = {
  useMinimizer: flagSetting("Minimize the energy, in place of dynamics", false),
  method: textSetting("SD, CG or BFGS", "BFGS"),
  maxIterations: numberSetting("Stop after this many line searches", 1000, INDEX),
  gradientNormEpsilon: numberSetting("Stop when the whole gradient is this short", 1e-5, {
    unit: "kcal/(mol Å)",
    min: 0,
  }),
  functionEpsilon: numberSetting("An iteration that gains less energy is stationary", 1e-5, {
    unit: "kcal/mol",
    min: 0,
  }),
  rootEpsilon: numberSetting("…and so is one that moves less", 1e-5, { unit: "Å", min: 0 }),
  maxStationaryStateIterations: numberSetting("Stop after this many of those in a row", 100, { whole: true, min: 1 }),
  initialStepSize: numberSetting("The largest move of the first trial", 0.1, { unit: "Å", positive: true }),
} as const;

export const ZCONSTRAINT_KEYWORDS = {
  molIndex: numberSetting("The molecule, counted from 0", undefined, INDEX),
  zPos: numberSetting("Where its centre of mass is held; by default where it starts", undefined, { unit: "Å" }),
  kRatio: numberSetting("The spring that pulls it there, in kT over the square of half the box", 1, { min: 0 }),
  cantVel: numberSetting("The speed of the spring's anchor, for zconsUsingSMD", undefined, { unit: "Å/fs" }),
} as const;

export const RESTRAINT_KEYWORDS = {
  restraintType: choiceSetting("Each selected object, or one molecule as a whole", undefined, ["object", "molecular"]),
  objectSelection: textSetting("The objects, as selected in the starting state; by default all", undefined),
  molIndex: numberSetting("The molecule, counted from 0", undefined, INDEX),
  displacementSpringConstant: numberSetting("On the distance from the reference", 0, SPRING),
  displacementXSpringConstant: numberSetting("On that along x alone", 0, SPRING),
  displacementYSpringConstant: numberSetting("On that along y alone", 0, SPRING),
  displacementZSpringConstant: numberSetting("On that along z alone", 0, SPRING),
  absoluteSpringConstant: numberSetting("On z − absolutePositionZ", 0, SPRING),
  absolutePositionZ: numberSetting("The plane of that spring", 0, { unit: "Å" }),
  twistSpringConstant: numberSetting("On the turn about the reference's z axis", 0, ANGULAR_SPRING),
  swingXSpringConstant: numberSetting("On the swing about x", 0, ANGULAR_SPRING),
  swingYSpringConstant: numberSetting("On the swing about y", 0, ANGULAR_SPRING),
  restrainedTwistAngle: numberSetting("The twist at which the spring is slack", 0, DEGREES),
  restrainedSwingXAngle: numberSetting("The same for the swing about x", 0, DEGREES),
  restrainedSwingYAngle: numberSetting("The same for the swing about y", 0, DEGREES),
  print: flagSetting("Report its displacement, angles and energy every statusTime", true),
} as const;
