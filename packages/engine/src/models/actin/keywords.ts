// Comet's keywords with Comet's defaults, and a few of our own. docs/actin.md gives the equations.
import { choiceSetting, flagSetting, type NumberRules, numberSetting, type Setting } from "../../settings.ts";

/** Far above any real value, and far below what overflows single precision. */
const HUGE = 1e9;

const positive = (summary: string, fallback: number, unit?: string): Setting<number> =>
  numberSetting(summary, fallback, { unit, positive: true, max: HUGE });
const amount = (summary: string, fallback: number, unit?: string): Setting<number> =>
  numberSetting(summary, fallback, { unit, min: 0 });
const whole = (summary: string, fallback: number, rules: NumberRules = { min: 0 }): Setting<number> =>
  numberSetting(summary, fallback, { ...rules, whole: true });
const chance = (summary: string, fallback: number): Setting<number> =>
  numberSetting(summary, fallback, { min: 0, max: 1 });
const length = (summary: string, fallback: number): Setting<number> =>
  numberSetting(summary, fallback, { unit: "µm", min: 1e-3, max: 1e4 });

const RUN = {
  TOTAL_SIMULATION_TIME: amount("length of the run", 20000, "s"),
  DELTA_T: positive("time step", 0.1, "s"),
  TOT_FRAMES: whole("frames in the run", 400, { min: 1 }),
  RAND_SEED: whole("seed of the random numbers; -1 takes a new one", -1, { min: -1 }),
  DISTANCE_TO_UPDATE: amount("travel after which nodes freeze; 0 is never", 0, "radii"),
  NODES_TO_UPDATE: whole("newest nodes that stay active", 300000, { min: 1 }),
  GRIDBOUNDS: positive("nodes beyond this on any axis are deleted", 100, "µm"),
  COVERSLIPGAP: amount("gap between walls across x; 0 is none", 10000, "µm"),
  NO_X_MOTION: flagSetting("hold the bead midway between the walls", false),
};

const BEAD = {
  SHAPE: choiceSetting("of the bead", "SPHERE", ["SPHERE", "CAPSULE", "ELLIPSOID"]),
  RADIUS: length("of the bead", 1),
  CAPSULE_HALF_LINEAR: numberSetting("half length of a capsule's cylinder", 6, { unit: "µm", min: 0, max: 1e4 }),
  ELLIPSOID_STRETCHFACTOR: numberSetting("an ellipsoid's z axis over its others", 2, { min: 0.01, max: 100 }),
  NUCLEATOR_INERTIA: positive("scales the bead's drag", 10),
  VARY_INERT_W_RAD: flagSetting("make that drag grow with the bead's size", false),
  ROTATION: flagSetting("let the bead turn", true),
  MOFI: positive("scales the bead's rotational drag", 0.1),
  MAX_NUC_MOVE: amount("cap on the bead's speed", 100, "µm/s"),
  IMPOSED_NUC_DISP: flagSetting("drive the bead along its y axis", false),
  IMPOSED_NUC_DISP_SPEED: numberSetting("of that drive", 1, { unit: "µm/s", min: -HUGE, max: HUGE }),
  IMPOSED_NUC_ROT: flagSetting("spin the bead about -x", false),
  IMPOSED_NUC_ROT_SPEED: numberSetting("of that spin", 1, { unit: "turns/s", min: -HUGE, max: HUGE }),
  STICK_TO_NUCLEATOR: flagSetting("nodes attach on maturing", false),
  RESTICK_TO_NUCLEATOR: flagSetting("and again on contact", true),
  NUC_LINK_FORCE: amount("stiffness of an attachment", 0.25, "pN/µm"),
  NUC_LINK_BREAKAGE_FORCE: amount("strength of an attachment", 2, "pN"),
  NUC_LINK_BREAKAGE_DIST: numberSetting("the same, as a stretch", undefined, { unit: "µm", min: 0, max: HUGE }),
  NUC_FRICTION_COEFF: amount("friction at the surface", 0.1),
};

const GROWTH = {
  P_NUC: amount("rate of births", 0.08, "1/(µm² s)"),
  ASYMMETRIC_NUCLEATION: whole("pattern of births", 0, { min: 0, max: 10 }),
  FINRATIO: chance("of a birth on the fin of patterns 9 and 10", 0.1),
  FINWIDTHANGLE: amount("width of that fin", 30, "rad"),
  FINPITCH: numberSetting("twist of that fin", 0.1),
  POLY_FEEDBACK: flagSetting("crowding slows births", false),
  POLY_FEEDBACK_DIST: length("reach of that crowding", 1),
  POLY_FEEDBACK_MIN_PROB: chance("least chance of refusing a birth", 0.05),
  POLY_FEEDBACK_FACTOR: amount("crowding at which refusals begin", 4, "1/µm"),
  CROSSLINKDELAY: whole("steps that a node is a harbinger", 200, { min: 1 }),
  ALLOW_HARBINGERS_TO_MOVE: flagSetting("also when no other is near", false),
  MAX_POLYMERISATION_PRESSURE: amount("a harbinger under more is deleted", 1000, "pN"),
  XLINK_NODE_RANGE: length("reach of new links", 1),
  P_XLINK: amount("chance of a link", 0.5),
  VARY_P_XLINK: flagSetting("that chance falls with distance", false),
  XLINK_NEAREST: flagSetting("try the nearest partners first", true),
  MAX_LINKS_PER_NEW_NODE: whole("links that a maturing node makes", 100),
  MAX_LINK_ATTEMPTS: whole("partners that it tries", 20),
};

const FORCES = {
  FORCE_SCALE_FACT: positive("mobility of a node", 0.001, "µm/(pN s)"),
  NODE_REPULSIVE_RANGE: length("reach of the repulsion", 1),
  NODE_REPULSIVE_MAG: numberSetting("strength of the repulsion", 1.5, { unit: "pN", min: 0, max: HUGE }),
  NODE_REPULSIVE_POWER: numberSetting("exponent of the repulsion", 1.9, { positive: true, max: 12 }),
  LINK_FORCE: amount("tension of a link at unit strain", 0.1, "pN"),
  LINK_POWER_SCALE: numberSetting("longer links are softer by this power", 0, { min: -6, max: 6 }),
  LINK_BREAKAGE_FORCE: amount("strength of a link", 2, "pN"),
  DASHPOT_IMPEDANCE: amount("damping along a link", 0.01),
  USE_BROWNIAN_FORCES: flagSetting("shake the nodes", false),
  BROWNIANFORCESCALE: amount("strength of that shaking", 0.01, "pN/s"),
  VISCOSITY: flagSetting("slow the nodes by the next three", false),
  VISCOSITY_FACTOR: amount("see VISCOSITY", 0.1),
  VISCOSITY_EDGE_FACTOR: amount("see VISCOSITY", 4),
  NON_VISC_WEIGHTING: positive("see VISCOSITY", 1),
  TEST_SQUASH: flagSetting("Comet's compression test, which is refused", false),
};

const NOT_IN_COMET = {
  CORRECT_FRAMES: flagSetting("mend the places where Comet mixes the bead's frame and the world's", false),
  LINK_BREAKAGE_LAW: choiceSetting("how an overloaded link breaks", "THRESHOLD", ["THRESHOLD", "CHANCE"]),
  P_LINK_BREAK_IF_OVER: amount("rate of breaking, for each overloaded step so far", 0.25, "1/s"),
  MAX_FAR_FORCE_STEPS: whole("most steps between updates of the weak, distant repulsion", 16, { min: 1, max: 100 }),
};

/** They ride in the dump's header, where dump2png finds them. */
const PICTURES = {
  BMP_WIDTH: whole("of the microscope's picture", 800, { min: 1 }),
  BMP_HEIGHT: whole("of the microscope's picture", 592, { min: 1 }),
  VIEW_HEIGHT: positive("of the field of view", 12, "µm"),
  FOCALDEPTH: amount("half thickness of the slab in view", 2, "µm"),
  GAUSSFWHM: positive("blur", 0.266, "µm"),
  BMP_INTENSITY_SCALE: amount("contrast", 1.4),
  BMP_INTENSITY_OFFSET: amount("brightness of the background", 0.24),
  INIT_G_GAIN: positive("gain until the shell is brighter", 20),
  SYM_BREAK_TO_RIGHT: flagSetting("the bead leaves to the right", false),
  NO_SYMBREAK_ROTATION: flagSetting("do not turn the camera to the break", false),
  BMP_FIX_BEAD_MOVEMENT: flagSetting("keep the bead in the middle", false),
  SPECKLE: flagSetting("mark some nodes in red", false),
  SPECKLE_FACTOR: amount("share of the nodes that are marked", 1),
  SPECKLEGRID: flagSetting("mark rings and spokes instead", false),
  SPECKLEGRIDPERIOD: amount("time between rings", 1, "s"),
  SPECKLEGRIDTIMEWIDTH: amount("duration of a ring", 0.1, "s"),
  SPECKLEGRIDSTRIPEWIDTH: amount("half width of a spoke, over their spacing", 10),
  RADIAL_SEGMENTS: whole("number of spokes", 12),
};

export const KEYWORDS = { ...RUN, ...BEAD, ...GROWTH, ...FORCES, ...NOT_IN_COMET, ...PICTURES };

const IGNORED_FAMILIES = /^(BMP_|VTK_|VIS|SPECKLE_NO|PLOTFORCES|COL_|TRACK|POST_|USETHREAD_|TEST_(?!SQUASH))/i;

/** Comet's keys for its own pictures, files and threads. */
export const IGNORED_KEYS = `
  INIT_R_GAIN INIT_B_GAIN X_BMP Y_BMP Z_BMP WRITE_BMPS_PRE_SYMBREAK VIEW_VTK DRAW_CAGE CAGE_ON_SIDE FORCES_ON_SIDE
  FORCE_BAR_SCALE SEGMENT_BINS SYM_IN_COVERSLIP_PLANE COLOUR_GAMMA NODE_SCALE_GAMMA TEXT_POINTSIZE NO_IMAGE_TEXT
  NO_COLBAR NO_BGND VECTOR_NOT_BITMAP SECOND_SHELL MAX_NODES_TO_TRACK NODE_TRACK_SELECT_Z_RANGE REFERENCEFRAME MAXNODES
  RESTORE_FROM_FRAME SAVE_DATA_PRECISION COMPRESSDATAFILES CLUSTER NUCLEATOR_FORCES MAX_VISC_WEIGHTING`
  .trim()
  .split(/\s+/);

export function isIgnored(key: string): boolean {
  const name = key.toUpperCase();
  if (name in KEYWORDS) return false;
  // A misspelt VISCOSITY is not one of the viewer's VIS keys.
  return IGNORED_KEYS.includes(name) || (IGNORED_FAMILIES.test(name) && !name.startsWith("VISCO"));
}
