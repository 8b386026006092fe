// Comet's keywords with Comet's defaults, and a few of our own. docs/actin.md gives the equations.
import { type Bounds, type Option, option } from "@simpipe/core";

/** Far above any real value, and far below what overflows single precision. */
const HUGE = 1e9;

const positive = (summary: string, fallback: number, unit?: string): Option<number> =>
  option.number(summary, { unit, bounds: { positive: true, max: HUGE }, default: fallback });
const amount = (summary: string, fallback: number, unit?: string): Option<number> =>
  option.number(summary, { unit, bounds: { min: 0 }, default: fallback });
const whole = (summary: string, fallback: number, rules: Bounds = { min: 0 }): Option<number> =>
  option.number(summary, { bounds: { ...rules, whole: true }, default: fallback });
const chance = (summary: string, fallback: number): Option<number> =>
  option.number(summary, { bounds: { min: 0, max: 1 }, default: fallback });
const length = (summary: string, fallback: number): Option<number> =>
  option.number(summary, { unit: "µm", bounds: { min: 1e-3, max: 1e4 }, default: fallback });

const RUN = {
  TOTAL_SIMULATION_TIME: amount("length of the run", 20000, "s"),
  DELTA_T: positive("time step", 0.1, "s"),
  TOT_FRAMES: whole("frames in the run", 400, { min: 1 }),
  RAND_SEED: whole("seed of the random numbers; -1 takes a new one", -1, { min: -1 }),
  DISTANCE_TO_UPDATE: amount("travel after which nodes freeze; 0 is never", 0, "radii"),
  NODES_TO_UPDATE: whole("newest nodes that stay active", 300000, { min: 1 }),
  GRIDBOUNDS: positive("nodes beyond this on any axis are deleted", 100, "µm"),
  COVERSLIPGAP: amount("gap between walls across x; 0 is none", 10000, "µm"),
  NO_X_MOTION: option.switch("hold the bead midway between the walls"),
};

const BEAD = {
  SHAPE: option.choice("of the bead", ["SPHERE", "CAPSULE", "ELLIPSOID"], { default: "SPHERE" }),
  RADIUS: length("of the bead", 1),
  CAPSULE_HALF_LINEAR: option.number("half length of a capsule's cylinder", {
    unit: "µm",
    bounds: { min: 0, max: 1e4 },
    default: 6,
  }),
  ELLIPSOID_STRETCHFACTOR: option.number("an ellipsoid's z axis over its others", {
    bounds: { min: 0.01, max: 100 },
    default: 2,
  }),
  NUCLEATOR_INERTIA: positive("scales the bead's drag", 10),
  VARY_INERT_W_RAD: option.switch("make that drag grow with the bead's size"),
  ROTATION: option.boolean("let the bead turn", { default: true }),
  MOFI: positive("scales the bead's rotational drag", 0.1),
  MAX_NUC_MOVE: amount("cap on the bead's speed", 100, "µm/s"),
  IMPOSED_NUC_DISP: option.switch("drive the bead along its y axis"),
  IMPOSED_NUC_DISP_SPEED: option.number("of that drive", {
    unit: "µm/s",
    bounds: { min: -HUGE, max: HUGE },
    default: 1,
  }),
  IMPOSED_NUC_ROT: option.switch("spin the bead about -x"),
  IMPOSED_NUC_ROT_SPEED: option.number("of that spin", {
    unit: "turns/s",
    bounds: { min: -HUGE, max: HUGE },
    default: 1,
  }),
  STICK_TO_NUCLEATOR: option.switch("nodes attach on maturing"),
  RESTICK_TO_NUCLEATOR: option.boolean("and again on contact", { default: true }),
  NUC_LINK_FORCE: amount("stiffness of an attachment", 0.25, "pN/µm"),
  NUC_LINK_BREAKAGE_FORCE: amount("strength of an attachment", 2, "pN"),
  NUC_LINK_BREAKAGE_DIST: option.number("the same, as a stretch", { unit: "µm", bounds: { min: 0, max: HUGE } }),
  NUC_FRICTION_COEFF: amount("friction at the surface", 0.1),
};

const GROWTH = {
  P_NUC: amount("rate of births", 0.08, "1/(µm² s)"),
  ASYMMETRIC_NUCLEATION: whole("pattern of births", 0, { min: 0, max: 10 }),
  FINRATIO: chance("of a birth on the fin of patterns 9 and 10", 0.1),
  FINWIDTHANGLE: amount("width of that fin", 30, "rad"),
  FINPITCH: option.number("twist of that fin", { default: 0.1 }),
  POLY_FEEDBACK: option.switch("crowding slows births"),
  POLY_FEEDBACK_DIST: length("reach of that crowding", 1),
  POLY_FEEDBACK_MIN_PROB: chance("least chance of refusing a birth", 0.05),
  POLY_FEEDBACK_FACTOR: amount("crowding at which refusals begin", 4, "1/µm"),
  CROSSLINKDELAY: whole("steps that a node is a harbinger", 200, { min: 1 }),
  ALLOW_HARBINGERS_TO_MOVE: option.switch("also when no other is near"),
  MAX_POLYMERISATION_PRESSURE: amount("a harbinger under more is deleted", 1000, "pN"),
  XLINK_NODE_RANGE: length("reach of new links", 1),
  P_XLINK: amount("chance of a link", 0.5),
  VARY_P_XLINK: option.switch("that chance falls with distance"),
  XLINK_NEAREST: option.boolean("try the nearest partners first", { default: true }),
  MAX_LINKS_PER_NEW_NODE: whole("links that a maturing node makes", 100),
  MAX_LINK_ATTEMPTS: whole("partners that it tries", 20),
};

const FORCES = {
  FORCE_SCALE_FACT: positive("mobility of a node", 0.001, "µm/(pN s)"),
  NODE_REPULSIVE_RANGE: length("reach of the repulsion", 1),
  NODE_REPULSIVE_MAG: option.number("strength of the repulsion", {
    unit: "pN",
    bounds: { min: 0, max: HUGE },
    default: 1.5,
  }),
  NODE_REPULSIVE_POWER: option.number("exponent of the repulsion", {
    bounds: { positive: true, max: 12 },
    default: 1.9,
  }),
  LINK_FORCE: amount("tension of a link at unit strain", 0.1, "pN"),
  LINK_POWER_SCALE: option.number("longer links are softer by this power", { bounds: { min: -6, max: 6 }, default: 0 }),
  LINK_BREAKAGE_FORCE: amount("strength of a link", 2, "pN"),
  DASHPOT_IMPEDANCE: amount("damping along a link", 0.01),
  USE_BROWNIAN_FORCES: option.switch("shake the nodes"),
  BROWNIANFORCESCALE: amount("strength of that shaking", 0.01, "pN/s"),
  VISCOSITY: option.switch("slow the nodes by the next three"),
  VISCOSITY_FACTOR: amount("see VISCOSITY", 0.1),
  VISCOSITY_EDGE_FACTOR: amount("see VISCOSITY", 4),
  NON_VISC_WEIGHTING: positive("see VISCOSITY", 1),
  TEST_SQUASH: option.switch("Comet's compression test, which is refused"),
};

const NOT_IN_COMET = {
  CORRECT_FRAMES: option.switch("mend the places where Comet mixes the bead's frame and the world's"),
  LINK_BREAKAGE_LAW: option.choice("how an overloaded link breaks", ["THRESHOLD", "CHANCE"], { default: "THRESHOLD" }),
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
  SYM_BREAK_TO_RIGHT: option.switch("the bead leaves to the right"),
  NO_SYMBREAK_ROTATION: option.switch("do not turn the camera to the break"),
  BMP_FIX_BEAD_MOVEMENT: option.switch("keep the bead in the middle"),
  SPECKLE: option.switch("mark some nodes in red"),
  SPECKLE_FACTOR: amount("share of the nodes that are marked", 1),
  SPECKLEGRID: option.switch("mark rings and spokes instead"),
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
